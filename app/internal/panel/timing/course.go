package timing

import (
	"context"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/timing/markov"
	"github.com/jeton/jeton/app/internal/chart"
	"github.com/jeton/jeton/app/internal/chartview"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

const courseSteps, mostCurves = 100, 5

// A traced is a transient solution with the names of its curves.
type traced struct {
	*markov.Transient
	of    *answer
	names []string
}

// course plots a Markov chain from time 0 to a chosen time.
type course struct {
	exact    *exact
	task     *desk.Task[*traced]
	unfolded bool
	until    float64

	content fyne.CanvasObject
	curves  *kit.Field
	results *fyne.Container
	plot    fyne.CanvasObject
	chart   *chartview.View
	last    *fyne.Container
}

func newCourse(e *exact) *course {
	c := &course{exact: e, until: 10, chart: chartview.New(e.sheet, "Transient curve"), last: kit.Column(3)}
	c.task = desk.NewTask[*traced](e.sheet, nil, c.show)
	until := kit.NewField(lang.T("Up to time"), "", func(text string) error {
		t, err := measure.ParseNumber(text)
		if err != nil {
			return err
		}
		if x := rounded(t); !(x > 0) || math.IsInf(x, 0) {
			return words.Errorf("the time must be after 0, and finite")
		}
		c.until = rounded(t)
		c.ask()
		return nil
	}).Set("10")
	c.curves = kit.NewField(lang.T("Means of"), lang.T("a place; a condition"), func(text string) error {
		if _, _, err := parseCurves(e.sheet.Flat(), text); err != nil {
			return err
		}
		c.ask()
		return nil
	})
	c.plot = kit.Column(4, framed(kit.Paragraph(lang.T("Means, from the initial marking on"), kit.Small), c.chart), c.last,
		kit.Flow(0, kit.NewButton(kit.Outlined, lang.T("Markings at that time"), "", func() { e.tab.show(markingsView) })))
	c.results = kit.Column(4, statusLine(c.task), c.plot)
	body := &unfolding{shown: c.ask}
	body.Init(body, panel.Inset(until, c.curves, c.results))
	c.content = kit.Section(lang.T("Over time"), &c.unfolded, body)
	return c
}

// An unfolding tells when its section shows it.
type unfolding struct {
	kit.Surface
	shown func()
}

func (u *unfolding) Show() { u.Surface.Show(); u.shown() }

// parseCurves reads expressions with semicolons between them. A blank text stands
// for the net's first measures or, if it has none, its first places.
func parseCurves(n *flat.Net, text string) (names []string, quantities []*flat.Quantity, err error) {
	measures := slices.Collect(model.All[model.Measure](n.Drawn))
	var parts []string
	for part := range strings.SplitSeq(text, ";") {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	if parts == nil {
		for _, m := range measures[:min(len(measures), mostCurves)] {
			parts = append(parts, expr.Quote(m.Name))
		}
	}
	if parts == nil {
		for _, p := range n.Places[:min(len(n.Places), mostCurves)] {
			parts = append(parts, expr.Quote(p.Name))
		}
	}
	for _, part := range parts {
		e, err := expr.ParseFormula(part)
		if err != nil {
			return nil, nil, err
		}
		if e.Op == expr.Name {
			part = e.Name
			if i := slices.IndexFunc(measures, func(m model.Measure) bool { return m.Name == part }); i >= 0 {
				e = measures[i].Value
			}
		}
		q, err := n.Quantity(e)
		if err != nil {
			return nil, nil, err
		}
		names, quantities = append(names, part), append(quantities, q)
	}
	return names, quantities, nil
}

// ask works the curves out again, if they can be seen.
func (c *course) ask() {
	a, text, until := c.exact.task.Result, c.curves.Value(), c.until
	chained := a != nil && a.chain != nil
	kit.SetShown(c.content, chained)
	asked := chained && c.exact.current() != nil && (c.unfolded || c.chart.InTab())
	if kit.SetShown(c.results, asked); !asked {
		c.task.Stop()
		return
	}
	kit.SetShown(c.plot, c.current() != nil)
	c.task.SetWork(func(ctx context.Context, r desk.Run[*traced]) (*traced, error) {
		names, quantities, err := parseCurves(a.net, text)
		if err != nil {
			return nil, err
		}
		t, err := a.chain.Transient(ctx, until, courseSteps, quantities, a.steady, r.Budget)
		return &traced{t, a, names}, err
	})
}

// current returns the curves if they belong to the current answer, and otherwise nil.
func (c *course) current() *traced {
	if t := c.task.Result; t != nil && t.of == c.exact.current() {
		return t
	}
	return nil
}

func (t *traced) end() words.Text { return number(t.Times[len(t.Times)-1], 6) }

func (c *course) show() {
	t, plot := c.current(), &chart.Chart{X: chart.Axis{Title: words.Say("time")}, Y: chart.Axis{Title: words.Say("mean")}}
	var last []fyne.CanvasObject
	if kit.SetShown(c.plot, t != nil); t != nil {
		last = append(last, section.Remark(lang.T("At time %s:", t.end())))
		for i, name := range t.names {
			series := chart.Series{Name: words.Plain(name)}
			for j, time := range t.Times {
				series.Points = append(series.Points, chart.Point{X: time, Y: t.Curves[i][j]})
			}
			plot.Series, last = append(plot.Series, series), append(last, pair(name, number(t.Curves[i][len(t.Times)-1], 6)))
		}
	}
	c.chart.Set(plot)
	kit.Fill(c.last, last...)
	c.exact.tab.update()
}
