package timing

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync/atomic"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/chartview"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// sweep is the page that repeats a batch for the values of a constant.
type sweep struct {
	sheet  *desk.Sheet
	lights *lights
	task   *desk.Task[*swept]
	look   look
	plan   atomic.Pointer[plan] // read when the work starts

	constant string
	kind     measure.Kind
	figure   measure.Figure

	content, controls, none fyne.CanvasObject
	chooser                 *kit.Button
	values                  *kit.Field
	chart                   *chartview.View
	caption                 *kit.Text
	results                 *fyne.Container
}

func newSweep(p *timingPanel) *sweep {
	w := &sweep{sheet: p.sheet, lights: p.lights, results: kit.Column(6), chart: chartview.New(p.sheet, "Sweep"), caption: kit.Paragraph("", kit.Small)}
	w.task = desk.NewTask(p.sheet, func(ctx context.Context, r desk.Run[*swept]) (*swept, error) {
		return w.plan.Load().run(ctx, *p.settings.options.Load(), allCores(r.Budget))
	}, w.show)
	w.chooser = dropDown("", w.constants, func(i int) { w.choose(w.constants()[i]) })
	w.chooser.Tip = lang.T("The constant to sweep")
	w.values = kit.NewField("", lang.T("1..5, 0..2:0.5 or 1,2,4"), func(text string) error {
		_, err := measure.ParseValues(text)
		return err
	})
	w.controls = panel.Inset(kit.Column(2, kit.Label(lang.T("Constant, and its values"), kit.Small), kit.TopRow(8, w.chooser, kit.Stretch(w.values))), runLine(w.task, lang.T("Run the sweep"), w.start))
	w.none = panel.Empty(lang.T("A sweep needs a constant. Add one in Inspect with nothing selected, and use it in a rate, a time or a marking."),
		panel.SampleButton(p.sheet, lang.T("See a kanban line"), "kanban"))
	w.content = kit.Column(8, w.controls, w.none, w.results)
	return w
}

func (w *sweep) constants() (names []string) {
	for c := range model.All[model.Constant](w.sheet.Root()) {
		names = append(names, c.Name)
	}
	return names
}

func (w *sweep) update() {
	names := w.constants()
	kit.SetShown(w.controls, names != nil)
	kit.SetShown(w.none, names == nil)
	if names != nil && !slices.Contains(names, w.constant) {
		w.choose(names[0])
	}
}

// choose proposes values around the one that a constant has.
func (w *sweep) choose(constant string) {
	w.constant = constant
	w.chooser.Set(scene.Shorten(constant, 12), "down")
	values := "0..4"
	if v, err := w.sheet.Root().Value(expr.Named(constant)); err == nil && v.Sign() > 0 {
		last, step := new(big.Rat).Add(v, v), new(big.Rat).Mul(v, big.NewRat(1, 4))
		if v.IsInt() {
			step.SetInt(new(big.Int).Div(v.Num(), big.NewInt(4)))
		}
		if values = fmt.Sprintf("%s..%s:%[1]s", expr.Rat(step), expr.Rat(last)); v.IsInt() && rounded(v) < 8 {
			values = fmt.Sprintf("1..%g", max(rounded(last), 5))
		}
	}
	w.values.Set(values)
	w.controls.Refresh()
}

func (w *sweep) start() {
	values, err := measure.ParseValues(w.values.Entry.Text)
	if err != nil {
		w.sheet.Refused(err)
		return
	}
	slices.SortFunc(values, (*big.Rat).Cmp)
	w.plan.Store(&plan{w.sheet.Root(), w.constant, values})
	w.task.Start()
}

func (w *sweep) show() {
	s := w.task.Result
	var l look
	switch err := w.task.Status().Err; {
	case err != nil && w.sheet.Direct():
		var card fyne.CanvasObject
		card, l = failure(w.lights, err)
		kit.Fill(w.results, card)
	case err != nil: // its nodes are those of another unfolding
		kit.Fill(w.results, panel.Inset(kit.Paragraph(lang.Sentence(err), kit.Small.In(scene.Bad))))
	case s == nil:
		kit.Fill(w.results)
	case len(s.figures) == 0:
		kit.Fill(w.results, panel.Inset(section.Remark(lang.Show(s.summary))))
	default:
		w.showFigures(s)
	}
	w.lights.set(&w.look, l)
}

func (w *sweep) showFigures(s *swept) {
	kinds := slices.Sorted(maps.Keys(s.figures))
	if !slices.Contains(kinds, w.kind) {
		w.kind = kinds[0]
	}
	figures := s.figures[w.kind]
	if !slices.Contains(figures, w.figure) {
		w.figure = figures[0]
	}
	w.caption.SetText(lang.Show(s.summary))
	w.chart.Set(s.chart(w.figure))
	kind := dropDown(lang.T(w.kind.Title()), func() (titles []string) {
		for _, k := range kinds {
			titles = append(titles, lang.T(k.Title()))
		}
		return titles
	}, func(i int) {
		w.kind = kinds[i]
		w.showFigures(s)
	})
	list := kit.List(len(figures), func(i int) fyne.CanvasObject {
		first, last := s.estimates[0].At(figures[i]), s.estimates[len(s.points)-1].At(figures[i])
		return pair(figures[i].Of, words.Join(" → ", number(first.Mean, 3), number(last.Mean, 3)))
	}, func(i int) {
		if i >= 0 {
			w.figure = figures[i]
			w.chart.Set(s.chart(w.figure))
		}
	})
	kit.Fill(w.results, panel.Inset(framed(w.caption, w.chart)),
		kit.Row(0, kit.Pad(4, 0), kind, kit.Stretch(), panel.ExportButton(w.sheet, "sweep", func() table.Table { return s.table(figures) })),
		list, panel.Inset(section.Remark(lang.T("Each row goes from the first value to the last. Click one to plot it."))))
}
