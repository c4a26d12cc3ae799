package timing

import (
	"context"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/classes"
	"github.com/jeton/jeton/analysis/timing/markov"
	"github.com/jeton/jeton/analysis/timing/periodic"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/graphtab"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// An answer is what one exact method made of a net. Beside an error it may hold a
// part of the results.
type answer struct {
	net    *flat.Net
	method timing.Method // 0 if none fits
	err    error
	other  bool // the method does not fit, but another does

	classes *classes.Graph

	chain  *markov.Chain
	steady *markov.Steady

	regime  *periodic.Regime
	bounds  *periodic.Bounds
	circuit *periodic.Circuit
}

// solve applies a method or, for 0, the one that fits.
func solve(m timing.Method) func(context.Context, desk.Run[*answer]) (*answer, error) {
	return func(ctx context.Context, r desk.Run[*answer]) (*answer, error) {
		a := &answer{net: r.Net, method: m}
		if m == 0 {
			a.method, a.err = timing.Choose(r.Net)
		} else if a.err = m.Check(r.Net); a.err != nil {
			_, err := timing.Choose(r.Net)
			a.other = err == nil
		}
		switch {
		case a.err != nil:
		case a.method == timing.Classes:
			a.classes, a.err = classes.Build(ctx, r.Net, r.Budget)
		case a.method == timing.Markov:
			if a.chain, a.err = markov.Build(ctx, r.Net, r.Budget); a.err == nil {
				a.steady, a.err = a.chain.Steady(ctx, r.Budget)
			}
		default:
			a.circuit, _ = periodic.CriticalCircuit(ctx, r.Net) // only a marked graph has one
			a.bounds, _ = periodic.Bound(ctx, r.Net, r.Budget)  // the regime does without them
			a.regime, a.err = periodic.Run(ctx, r.Net, nil, r.Budget)
		}
		return a, nil
	}
}

func (a *answer) summary() words.Text {
	switch {
	case a == nil || a.err != nil:
		return words.Text{}
	case a.classes != nil:
		return a.classes.Summary
	case a.steady != nil:
		return a.steady.Summary
	}
	return a.regime.Summary
}

// methodName takes 0 for whichever method fits.
func methodName(m timing.Method) string {
	if m == 0 {
		return lang.T("Whichever fits")
	}
	return lang.Show(words.Capital(words.Say(m.Phrase())))
}

// exact is the page of the exact methods.
type exact struct {
	sheet   *desk.Sheet
	lights  *lights
	panel   *timingPanel
	task    *desk.Task[*answer]
	wanted  timing.Method // 0 for whichever fits
	look    look
	figures *figures

	condition *condition
	course    *course
	tab       *chainTab
	graph     *graphtab.Tab // nil until it is first shown

	content      fyne.CanvasObject
	method       *kit.Button
	summary      *kit.Text
	above, below *fyne.Container // the condition and the figures
}

func newExact(p *timingPanel) *exact {
	e := &exact{
		sheet: p.sheet, lights: p.lights, panel: p, figures: newFigures(p.lights),
		summary: kit.Paragraph("", kit.Body), above: kit.Column(8), below: kit.Column(6),
	}
	e.task = desk.NewTask(p.sheet, solve(0), e.show)
	e.condition, e.course, e.tab = newCondition(e), newCourse(e), newChainTab(e)
	methods := []string{methodName(0), methodName(timing.Classes), methodName(timing.Markov), methodName(timing.Periodic)}
	e.method = dropDown(methods[0], func() []string { return methods }, func(i int) {
		e.want(timing.Method(i))
		p.update()
	})
	e.content = kit.Column(8,
		panel.Inset(kit.Row(8, kit.Label(lang.T("Method"), kit.Small), e.method), statusLine(e.task), e.summary),
		e.above, e.condition.content, e.course.content, e.figures.content, e.below)
	e.show()
	return e
}

func (e *exact) want(m timing.Method) {
	e.wanted = m
	e.method.Set(methodName(m), "down")
	e.task.SetWork(solve(m))
}

// current returns the answer if it is about the sheet's net, and otherwise nil.
func (e *exact) current() *answer {
	if a := e.task.Result; a != nil && a.net == e.sheet.Flat() {
		return a
	}
	return nil
}

func (e *exact) show() {
	a, style := e.task.Result, kit.Body
	if e.current() == nil {
		style = style.In(scene.Muted)
	}
	e.summary.Set(lang.Show(a.summary()), style)
	kit.SetShown(e.summary, !a.summary().Empty())
	var above, below []fyne.CanvasObject
	var l look
	if a != nil {
		l.net = a.net
		e.method.Set(methodName(a.method), "down")
		switch {
		case a.classes != nil:
			above = e.classes(a, &l)
		case a.chain != nil:
			above = e.markov(a, &l)
		case a.regime != nil || a.bounds != nil || a.circuit != nil:
			above, below = e.periodic(a, &l)
		}
		if a.err != nil {
			above = append(e.obstacle(a, &l), above...)
		}
	}
	kit.Fill(e.above, above...)
	kit.Fill(e.below, below...)
	kit.SetShown(e.below, below != nil)
	kit.SetShown(e.figures.content, l.figures != nil)
	e.lights.set(&e.look, l)
	e.condition.ask()
	e.course.ask()
	e.tab.update()
}

// obstacle says why there is no answer, and offers simulation unless the net is wrong.
func (e *exact) obstacle(a *answer, l *look) []fyne.CanvasObject {
	f := trouble(a.net, a.err)
	l.halos = culprits(a.net, f)
	parts := []fyne.CanvasObject{e.lights.Findings(a.net, f)}
	if f.Answer == analysis.No {
		return parts
	}
	buttons := kit.Flow(8)
	if a.net.Drawn.Timed() {
		buttons.Add(kit.NewButton(kit.Primary, lang.T("Simulate a batch"), "", func() {
			e.panel.turnTo(batchPage)
			e.panel.batch.task.Start()
		}))
	}
	if a.other {
		buttons.Add(kit.NewButton(kit.Outlined, lang.T("Use what fits"), "", func() {
			e.want(0)
			e.panel.update()
		}))
	}
	return append(parts, panel.Inset(buttons))
}

// button returns one that works only while a is about the sheet's net.
func (e *exact) button(a *answer, look kit.Look, text string, action func()) *kit.Button {
	b := kit.NewButton(look, text, "", action)
	b.SetEnabled(e.lights.Current(a.net))
	return b
}
