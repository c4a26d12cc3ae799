// Package reduce is the panel that shrinks a net step by step, and the commands
// that transform and compose nets.
package reduce

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/reduce"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Spec introduces the panel.
var Spec = panel.Spec{
	Name: "Reduce", Tip: "Shrink the net step by step, transform it, or compose it from parts",
	New: func(s *desk.Sheet) panel.Panel { return newPanel(s) }, Commands: commands(),
}

// A request says which moment of which reduction to show.
type request struct {
	net   *flat.Net  // that the steps are for
	drawn *model.Net // its latest drawing
	keep  reduce.Properties
	steps []reduce.Step
	at    int  // how many of them are taken
	all   bool // take further steps from there, until none is left
}

// A moment is the answer to a request.
type moment struct {
	request
	before, after stage // of the last step taken; only after if there is none
	next, barred  []reduce.Step
	listed        bool // next and barred are complete
}

func (q request) work(ctx context.Context, r desk.Run[*moment]) (_ *moment, err error) {
	if r.Net != q.net {
		q = request{net: r.Net, drawn: r.Net.Drawn, keep: q.keep}
	}
	if q.all {
		q.steps, _ = reduce.Run(ctx, q.net, q.steps[:q.at], q.keep, r.Budget) // the task knows if it was cut short
		q.at, q.all = len(q.steps), false
	}
	m := moment{request: q}
	if len(q.steps) > 0 {
		n := flat.Compile(layout.Complete(q.drawn))
		if m.before, m.after, err = stages(n, q.steps[:q.at]); err != nil {
			return nil, err
		}
		early := m
		r.Early(&early)
	}
	m.next, m.barred, err = reduce.Options(ctx, q.net, q.steps[:q.at], q.keep, r.Budget)
	m.listed = err == nil
	return &m, nil
}

// A reducer is the panel of one sheet.
type reducer struct {
	sheet *desk.Sheet
	task  *desk.Task[*moment]
	asked request
	tab   *comparison

	verdicts                       reduce.Properties // those chosen, even while invariants are
	keepOpen, nextOpen, barredOpen bool

	content, rules, empty, choices fyne.CanvasObject
	actions, results               *fyne.Container
}

func newPanel(s *desk.Sheet) *reducer {
	p := &reducer{sheet: s, asked: request{keep: reduce.Default}, verdicts: reduce.Default, nextOpen: true, actions: kit.Flow(8), results: kit.Column(6)}
	p.task = desk.NewTask(s, p.asked.work, p.show)
	p.tab = newComparison(p)
	var modes *kit.Segments
	modes = kit.NewSegments(func(i int) {
		modes.Set(i)
		kit.SetShown(p.choices, i == 0)
		p.ask(request{keep: []reduce.Properties{p.verdicts, reduce.Invariants}[i]})
	}, lang.T("Keep behavior"), lang.T("Keep invariants"))
	p.choices = kit.Section(lang.T("Properties to keep"), &p.keepOpen, panel.Inset(p.toggles(), kit.Rule()))
	p.rules = kit.Column(6, panel.Inset(kit.Row(0, modes)), p.choices, panel.Inset(panel.StatusLine(p.task, p.summary), p.actions), p.results)
	p.empty = panel.Empty(lang.T("Reductions shrink a net and keep its verdicts. Draw a place and a transition, or start from a pattern below."),
		panel.SampleButton(s, lang.T("See a net that reduces"), "implicit-places"))
	p.content = kit.Column(6, p.rules, p.empty, kit.Pad(8, 2, kit.Rule()), tools(s))
	p.show()
	return p
}

// Content implements [panel.Panel].
func (p *reducer) Content() fyne.CanvasObject { return p.content }

// SetOpen implements [panel.Panel].
func (p *reducer) SetOpen(open bool) { p.task.Follow(open) }

func (p *reducer) toggles() fyne.CanvasObject {
	flow := kit.Flow(4)
	for i, name := range []string{lang.T("Bounded"), lang.T("Live"), lang.T("No deadlock"), lang.T("Safe"), lang.T("Quasi-live"), lang.T("Reversible"), lang.T("Home state")} {
		property, b := reduce.Bounded<<i, kit.NewButton(kit.Flat, name, "", nil)
		update := func() {
			b.SetOn(p.verdicts.Has(property))
			b.Set(name, map[bool]string{true: "yes", false: "add"}[p.verdicts.Has(property)])
		}
		b.OnTap = func() {
			p.verdicts ^= property
			update()
			kit.Relayout(flow)
			p.ask(request{keep: p.verdicts})
		}
		update()
		flow.Objects = append(flow.Objects, b)
	}
	return flow
}

func (p *reducer) ask(q request) {
	if q.net, q.drawn = p.sheet.Flat(), p.sheet.Flat().Drawn; p.sheet.Direct() {
		q.drawn = p.sheet.Net()
	}
	p.asked = q
	p.sheet.Light(scene.Overlay{})
	p.task.SetWork(q.work)
}

// goTo turns to the moment after some steps.
func (p *reducer) goTo(at int) {
	if q := p.asked; q.net == p.sheet.Flat() && !q.all {
		q.at = max(0, min(at, len(q.steps)))
		p.ask(q)
	}
}

// take goes on from a moment by one step, or by all if there is none, and forgets
// the steps that followed it.
func (p *reducer) take(m *moment, one ...reduce.Step) {
	if m.net == p.sheet.Flat() {
		p.ask(request{keep: m.keep, steps: slices.Concat(m.steps[:m.at], one), at: m.at + len(one), all: one == nil})
		p.sheet.ShowTab(p.sheet, &p.tab.Tab)
	}
}

func (p *reducer) summary() string {
	m := p.task.Result
	switch {
	case m == nil || !m.listed:
		return ""
	case m.at == 0 && len(m.next) == 0:
		return lang.T("No rule applies to this net.")
	case m.at == 0:
		return lang.T("A copy of the net can shrink in %s.", words.Count(len(m.next), "way"))
	case len(m.next) == 0:
		return lang.T("After %s the copy has %s, and no rule is left.", words.Count(m.at, "step"), size(m.after.Net))
	}
	return lang.T("After %s the copy has %s, and can shrink in %s.", words.Count(m.at, "step"), size(m.after.Net), words.Count(len(m.next), "way"))
}

func size(n *model.Net) string {
	places, transitions, _ := n.Size()
	return lang.T("%s and %s", words.Count(places, "place"), words.Count(transitions, "transition"))
}

func (p *reducer) show() {
	places, transitions, _ := p.sheet.Net().Size()
	kit.SetShown(p.rules, places > 0 && transitions > 0)
	kit.SetShown(p.empty, places == 0 || transitions == 0)
	m := p.task.Result
	if !p.task.Fresh() {
		m = &moment{}
	} else if m.keep == p.asked.keep {
		p.asked = m.request
	}
	p.tab.show(m)

	var actions, parts []fyne.CanvasObject
	if len(m.next) > 0 {
		actions = append(actions, kit.NewButton(kit.Primary, lang.T("Apply all"), "", func() { p.take(m) }))
	}
	if len(m.steps) > 0 {
		actions = append(actions, kit.NewButton(kit.Outlined, lang.T("Show steps"), "", func() { p.sheet.ShowTab(p.sheet, &p.tab.Tab) }))
	}
	if m.at > 0 {
		parts = append(parts, panel.Inset(kit.Paragraph(lang.Show(reduce.Kept(m.steps[:m.at]).Sentence()), kit.Body)))
		if m.keep == reduce.Invariants {
			parts = append(parts, p.invariants(m)...)
		}
	}
	if m.net != nil && !reduce.Caveat(m.net).Empty() && m.keep != reduce.Invariants {
		parts = append(parts, panel.Inset(kit.Paragraph(lang.Show(reduce.Caveat(m.net)), kit.Small.In(scene.Warn))))
	}
	if len(m.next) > 0 {
		parts = append(parts, kit.Section(lang.T("Where a rule applies (%d)", len(m.next)), &p.nextOpen, p.list(m, m.next, true)))
	} else if m.listed && m.at == 0 && len(m.barred) == 0 {
		parts = append(parts, panel.Inset(kit.Flow(8, panel.SampleButton(p.sheet, lang.T("See a net that reduces"), "implicit-places"))))
	}
	if len(m.barred) > 0 {
		parts = append(parts, kit.Section(lang.T("Left alone (%d)", len(m.barred)), &p.barredOpen, p.list(m, m.barred, false)))
	}
	kit.SetShown(p.actions, actions != nil)
	kit.Fill(p.actions, actions...)
	kit.Fill(p.results, parts...)
}
