package timing

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"sync/atomic"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/chart"
	"github.com/jeton/jeton/app/internal/chartview"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

// A plan says what to sweep.
type plan struct {
	drawn    *model.Net
	constant string
	values   []*big.Rat
}

// A swept is the outcome of a plan.
type swept struct {
	plan
	summary string
	points  []clocked.Point
	names   []string                      // of the figures, the measures first
	figures []map[string]clocked.Estimate // by point
}

// figureKinds are how the names of [clocked.Result.Figures] start.
var figureKinds = []struct{ title, prefix string }{
	{"Measures", ""}, {"Mean tokens", "tokens in "}, {"Waiting time", "waiting time in "},
	{"Throughput", "throughput of "}, {"Utilization", "utilization of "},
}

// sweep is the page that repeats a batch for the values of a constant.
type sweep struct {
	sheet  *desk.Sheet
	lights *lights
	task   *desk.Task[*swept]
	look   look
	plan   atomic.Pointer[plan] // read when the work starts

	constant string
	kind     int
	figure   string

	content, controls, none fyne.CanvasObject
	chooser                 *kit.Button
	values                  *kit.Field
	chart                   *chartview.View
	caption                 *kit.Text
	results                 *fyne.Container
}

func newSweep(p *timingPanel) *sweep {
	w := &sweep{sheet: p.sheet, lights: p.lights, results: kit.Column(6), chart: chartview.New(p.sheet, lang.T("Sweep")), caption: kit.Paragraph("", kit.Small)}
	w.task = desk.NewTask(p.sheet, func(ctx context.Context, r desk.Run[*swept]) (*swept, error) {
		return w.plan.Load().run(ctx, *p.settings.options.Load(), allCores(r.Budget))
	}, w.show)
	w.chooser = dropDown("", w.constants, func(i int) { w.choose(w.constants()[i]) })
	w.chooser.Tip = lang.T("The constant to sweep")
	w.values = kit.NewField("", "1..5, 0..2:0.5 or 1,2,4", func(text string) error {
		_, err := clocked.ParseValues(text)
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
		if values = fmt.Sprintf("%s..%s:%[1]s", rational(step), rational(last)); v.IsInt() && rounded(v) < 8 {
			values = fmt.Sprintf("1..%g", max(rounded(last), 5))
		}
	}
	w.values.Set(values)
	w.controls.Refresh()
}

func (w *sweep) start() {
	values, err := clocked.ParseValues(w.values.Entry.Text)
	if err != nil {
		w.sheet.Refused(err)
		return
	}
	slices.SortFunc(values, (*big.Rat).Cmp)
	w.plan.Store(&plan{w.sheet.Root(), w.constant, values})
	w.task.Start()
}

func (p plan) run(ctx context.Context, o clocked.Options, budget analysis.Budget) (*swept, error) {
	points, err := clocked.Sweep(ctx, p.drawn, p.constant, p.values, o, budget)
	if err != nil {
		return nil, err
	}
	s := &swept{plan: p, points: points}
	if last := points[len(points)-1]; last.Stopped != nil { // its figures would not compare with the others
		s.points = points[:len(points)-1]
		s.summary = lang.T("%s after %d of %s.", analysis.Stopped(last.Stopped), len(s.points), words.Count(len(p.values), "value"))
	} else if s.summary = lang.T("%s with %s each.", words.Count(len(points), "value"), words.Count(o.Runs, "run")); o.Runs > 1 {
		s.summary += lang.T(" The bars are 95% intervals.")
	}
	var dead []string
	for i, point := range s.points {
		s.figures = append(s.figures, map[string]clocked.Estimate{})
		for _, f := range point.Figures() {
			if s.figures[i][f.Name] = f.Estimate; i == 0 {
				s.names = append(s.names, f.Name)
			}
		}
		if point.Dead > 0 {
			dead = append(dead, rational(point.Value))
		}
	}
	if dead != nil {
		s.summary += lang.T(" Runs ended in a deadlock with %s = %s.", p.constant, words.List(dead))
	}
	return s, nil
}

// of returns the names of the figures of one kind.
func (s *swept) of(kind int) []string {
	measures := len(s.points[0].Measures)
	if kind == 0 {
		return s.names[:measures]
	}
	return slices.DeleteFunc(slices.Clone(s.names[measures:]), func(name string) bool { return !strings.HasPrefix(name, figureKinds[kind].prefix) })
}

func (s *swept) at(point int, figure string) clocked.Estimate {
	if e, ok := s.figures[point][figure]; ok {
		return e
	}
	return clocked.Estimate{Mean: math.NaN(), HalfWidth: math.NaN()}
}

// table has a row for each value, and a column for each figure and its half width.
func (s *swept) table(figures []string) table.Table {
	header := []string{s.constant}
	for _, name := range figures {
		header = append(header, name, "±")
	}
	return table.Table{Header: words.Names(header...), Rows: len(s.points), Cell: func(i, column int) words.Text {
		if column == 0 {
			return words.Plain(rational(s.points[i].Value))
		}
		e := s.at(i, figures[(column-1)/2])
		return words.Plain([]string{number(e.HalfWidth, 4), number(e.Mean, 10)}[column%2])
	}}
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
		kit.Fill(w.results, panel.Inset(kit.Paragraph(lang.Show(words.Sentence(words.Of(err))), kit.Small.In(scene.Bad))))
	case s == nil:
		kit.Fill(w.results)
	case len(s.names) == 0:
		kit.Fill(w.results, panel.Inset(section.Remark(s.summary)))
	default:
		w.showFigures(s)
	}
	w.lights.set(&w.look, l)
}

func (w *sweep) showFigures(s *swept) {
	var kinds []int
	var titles []string
	for kind, k := range figureKinds {
		if len(s.of(kind)) > 0 {
			kinds, titles = append(kinds, kind), append(titles, k.title)
		}
	}
	if !slices.Contains(kinds, w.kind) {
		w.kind = kinds[0]
	}
	names := s.of(w.kind)
	if !slices.Contains(names, w.figure) {
		w.figure = names[0]
	}
	w.plot(s)
	kind := dropDown(figureKinds[w.kind].title, func() []string { return titles }, func(i int) {
		w.kind = kinds[i]
		w.showFigures(s)
	})
	list := kit.List(len(names), func(i int) fyne.CanvasObject {
		first, last := s.at(0, names[i]).Mean, s.at(len(s.points)-1, names[i]).Mean
		return pair(strings.TrimPrefix(names[i], figureKinds[w.kind].prefix), number(first, 3)+" → "+number(last, 3))
	}, func(i int) {
		if i >= 0 {
			w.figure = names[i]
			w.plot(s)
		}
	})
	kit.Fill(w.results, panel.Inset(framed(w.caption, w.chart)),
		kit.Row(0, kit.Pad(4, 0), kind, kit.Stretch(), panel.CopyButton(w.sheet, "sweep", func() table.Table { return s.table(names) })),
		list, panel.Inset(section.Remark(lang.T("Each row goes from the first value to the last. Click one to plot it."))))
}

func (w *sweep) plot(s *swept) {
	series, whole := chart.Series{Name: w.figure}, true
	for i, point := range s.points {
		e := s.at(i, w.figure)
		series.Points, whole = append(series.Points, chart.Point{X: rounded(point.Value), Y: e.Mean, Spread: spread(e)}), whole && point.Value.IsInt()
	}
	w.caption.SetText(s.summary)
	first, last := series.Points[0].X, series.Points[len(s.points)-1].X
	margin := (last - first) / 20 // for the bars at both ends
	x := chart.Axis{Title: s.constant, Whole: whole, Min: first - margin, Max: last + margin}
	w.chart.Set(&chart.Chart{X: x, Y: chart.Axis{Title: w.figure}, Series: []chart.Series{series}})
}
