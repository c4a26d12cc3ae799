// Package reduce is the panel that shrinks a net step by step, and the commands
// that transform and compose nets.
package reduce

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/reduce"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// Spec introduces the panel.
var Spec = panel.Spec{
	Name: "Reduce", Tip: "Shrink the net step by step, transform it, or compose it from parts",
	New: func(s *desk.Sheet) panel.Panel { return newPanel(s) }, Commands: slices.Concat(stepCommands(), toolCommands()),
}

// A reducer is the panel of one sheet.
type reducer struct {
	sheet   *desk.Sheet
	task    *desk.Task[*moment]
	asked   request
	tab     *comparison
	awaited bool // the tab comes to the front once it has a step to show
	offered int  // which of the next steps going forward takes; −1 for the planned one

	verdicts                       reduce.Properties // those chosen, even while invariants are
	keepOpen, nextOpen, barredOpen bool

	content, rules, empty, choices fyne.CanvasObject
	actions, results               *fyne.Container
}

func newPanel(s *desk.Sheet) *reducer {
	p := &reducer{sheet: s, asked: request{keep: reduce.Default}, verdicts: reduce.Default, offered: -1, nextOpen: true, actions: kit.Flow(8), results: kit.Column(6)}
	p.task = desk.NewTask(s, p.asked.work, p.show)
	p.tab = newComparison(p)
	panels[s] = p
	s.On(desk.Closed, func() { delete(panels, s) })
	modes := kit.NewSegments(func(i int) {
		kit.SetShown(p.choices, i == 0)
		p.ask(request{keep: []reduce.Properties{p.verdicts, reduce.Invariants}[i]})
	}, lang.T("Keep behavior"), lang.T("Keep invariants"))
	modes.Buttons[0].Tip = lang.T("Rules R1 to R4, which keep the chosen properties")
	modes.Buttons[1].Tip = lang.T("Rules Ra and Rb, which end with the place invariants")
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
	p.asked, p.awaited, p.offered = q, false, -1
	p.sheet.Light(scene.Overlay{})
	p.task.SetWork(q.work)
}

// current returns the last request, without its steps if the net has changed since.
func (p *reducer) current() request {
	if p.asked.net != p.sheet.Flat() {
		return request{keep: p.asked.keep}
	}
	return p.asked
}

// present is ask, and turns to the tab if the answer has any step.
func (p *reducer) present(q request) {
	p.ask(q)
	p.awaited = true
}

// goTo turns to the moment after some steps, and finds more if those known are too few.
func (p *reducer) goTo(at int) {
	q := p.current()
	q.at, q.more = max(at, 0), q.more || at > len(q.steps)
	p.ask(q)
}

// stepByStep works out a whole reduction that goes on from the steps chosen so far.
// It turns to where the user left off, or to the start if that was the end. While
// the tab is in front, it goes forward.
func (p *reducer) stepByStep() {
	q := p.current()
	if m := p.task.Result; p.task.Fresh() && m.listed && len(m.next) == 0 {
		q.at = 0
	} else if len(q.steps) > 0 && p.sheet.InFront(&p.tab.Tab) {
		p.forward()
		return
	}
	q.more = true
	p.present(q)
}

func (p *reducer) applyAll() {
	q := p.current()
	q.at, q.more = theEnd, true
	p.present(q)
}

// take goes on from a moment by one step, and forgets the steps that followed it.
func (p *reducer) take(m *moment, s reduce.Step) {
	if m.net == p.sheet.Flat() {
		p.present(request{keep: m.keep, steps: append(slices.Clip(m.steps[:m.at]), s), at: m.at + 1})
	}
}

// openCopy opens the copy as the tab shows it.
func (p *reducer) openCopy() {
	p.sheet.OpenNet(p.sheet.Doc.Stem()+"-reduced", p.tab.moment.after.drawing.Net)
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
		return lang.T("After %s the copy has %s, and no rule is left.", countSteps(m.at), size(m.after.Net))
	}
	return lang.T("After %s the copy has %s, and can shrink in %s.", countSteps(m.at), size(m.after.Net), words.Count(len(m.next), "way"))
}

func countSteps(n int) words.Text {
	return words.Plural(n, "%s step##of a reduction", "%s steps##of a reduction", words.Number(n))
}

func size(n *model.Net) words.Text {
	places, transitions, _ := n.Size()
	return words.Say("%s and %s", words.Count(places, "place"), words.Count(transitions, "transition"))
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
	if p.awaited && len(m.steps) > 0 {
		p.sheet.Play(nil) // a player would take the arrow keys
		p.sheet.ShowTab(p.sheet, &p.tab.Tab)
	}
	p.awaited, p.offered = false, -1

	var actions, parts []fyne.CanvasObject
	if len(m.next)+len(m.steps) > 0 {
		actions = append(actions, kit.NewButton(kit.Primary, lang.T("Step by step##reduction"), "", p.stepByStep))
	}
	if len(m.next) > 0 {
		actions = append(actions, kit.NewButton(kit.Outlined, lang.T("Apply all"), "", p.applyAll))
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
