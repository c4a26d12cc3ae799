// Package timing is the panel of time and chance: the exact method that fits a
// net's clocks, batches of simulated runs, and sweeps of a constant.
package timing

import (
	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/convert"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// Spec introduces the panel.
var Spec = panel.Spec{
	Name: name, Tip: "Time and chance: exact figures and batches of runs",
	New: func(s *desk.Sheet) panel.Panel { return newPanel(s) },
	Commands: []desk.Command{
		methodCommand("State Classes", timing.Classes),
		methodCommand("Steady State", timing.Markov),
		methodCommand("Periodic Regime", timing.Periodic),
		{Menu: menu, Name: "State Class Graph", Divided: true, Run: func(s *desk.Sheet) { opened(s).exact.showClassGraph() }},
		{Menu: "Simulate", Name: "Batch of Runs…", Divided: true, Run: func(s *desk.Sheet) { opened(s).turnTo(batchPage) }},
		{Menu: "Simulate", Name: "Sweep a Constant…", Run: func(s *desk.Sheet) { opened(s).turnTo(sweepPage) }},
		convertCommand("Convert to Delays…", convert.Delays),
		convertCommand("Convert to Durations…", convert.Durations),
		convertCommand("Convert to Intervals…", convert.Intervals),
	},
}

const name, menu = "Timing", "Analyze/Timing"

// The pages, of which one is shown.
const (
	exactPage = iota
	batchPage
	sweepPage
)

// panels lets commands find the panel of a sheet.
var panels = map[*desk.Sheet]*timingPanel{}

func opened(s *desk.Sheet) *timingPanel {
	s.ShowPanel(name)
	return panels[s]
}

func methodCommand(name words.Phrase, m timing.Method) desk.Command {
	return desk.Command{Menu: menu, Name: name, Run: func(s *desk.Sheet) {
		p := opened(s)
		p.exact.want(m)
		p.turnTo(exactPage)
	}}
}

type timingPanel struct {
	sheet  *desk.Sheet
	lights *lights
	open   bool
	page   int
	asked  bool // the user has asked for a page, so it shows even without clocks

	exact    *exact
	settings *settings
	batch    *batch
	sweep    *sweep

	content, timed, untimed fyne.CanvasObject
	clocks                  *kit.Text
	modes                   *kit.Segments
	pages                   []fyne.CanvasObject
}

func newPanel(s *desk.Sheet) *timingPanel {
	p := &timingPanel{sheet: s, lights: newLights(s), clocks: kit.Paragraph("", kit.Small), settings: newSettings(s)}
	panels[s] = p
	s.On(desk.Closed, func() { delete(panels, s) })
	p.exact, p.batch, p.sweep = newExact(p), newBatch(p), newSweep(p)
	p.pages = []fyne.CanvasObject{p.exact.content, p.batch.content, p.sweep.content}
	p.modes = kit.NewSegments(p.turnTo, lang.T("Exact"), lang.T("Batch"), lang.T("Sweep"))
	for i, tip := range []string{lang.T("Solve the net without simulating it"), lang.T("Simulate many runs, for any mix of clocks"), lang.T("Repeat a batch for the values of a constant")} {
		p.modes.Buttons[i].Tip = tip
	}
	p.timed = kit.Column(8,
		panel.Inset(p.clocks, kit.Flow(0, p.modes)), p.settings.content, kit.Column(0, p.pages...),
		kit.Pad(8, 0, kit.Rule()), kit.Column(2, folded(lang.T("Your measures"), newMeasures(s)), folded(lang.T("Convert clocks"), conversions(s))), kit.Pad(0, 4))
	p.untimed = kit.Column(0,
		panel.Empty(lang.T("This net has no clocks. Select a node and give it one in Inspect: a delay to a place, or a duration, an interval or a rate to a transition."),
			kit.NewButton(kit.Outlined, lang.T("Open Inspect"), "", func() { s.ShowPanel("Inspect") })),
		panel.Empty(lang.T("Intervals tell what can happen, and when."), panel.SampleButton(s, lang.T("See a watchdog"), "watchdog")),
		panel.Empty(lang.T("Rates give probabilities and means."), panel.SampleButton(s, lang.T("See a queue"), "queue")),
		panel.Empty(lang.T("Fixed delays give a rhythm and its bottleneck."), panel.SampleButton(s, lang.T("See a car rental"), "car-rental")))
	p.content = kit.Column(0, p.timed, p.untimed)
	s.On(desk.Rewritten, p.update)
	return p
}

// Content implements [panel.Panel].
func (p *timingPanel) Content() fyne.CanvasObject { return p.content }

// SetOpen implements [panel.Panel]. A batch that the user started goes on.
func (p *timingPanel) SetOpen(open bool) {
	p.open = open
	p.update()
}

func (p *timingPanel) turnTo(page int) {
	p.page, p.asked = page, true
	p.update()
}

func (p *timingPanel) update() {
	shown := p.open && (p.sheet.Whole().Timed() || p.asked && p.page == exactPage && p.exact.wanted != 0)
	p.exact.task.Follow(shown && p.page == exactPage || p.exact.tab.open)
	if !shown {
		p.lights.turnTo(nil)
	} else {
		p.lights.turnTo([]*look{&p.exact.look, &p.batch.look, &p.sweep.look}[p.page])
	}
	if !p.open {
		return
	}
	kit.SetShown(p.timed, shown)
	kit.SetShown(p.untimed, !shown)
	p.clocks.SetText(clocksText(p.sheet.Whole()))
	p.modes.Set(p.page)
	for i, page := range p.pages {
		kit.SetShown(page, i == p.page)
	}
	kit.SetShown(p.settings.content, p.page != exactPage)
	p.settings.update()
	p.sweep.update()
}

// clocksText says what kinds of clocks a net has.
func clocksText(n *model.Net) string {
	kinds := [...]words.Noun{"delay", "duration", "interval", "rate", "enabling time", "weight"}
	var counts [len(kinds)]int
	for place := range model.All[model.Place](n) {
		if place.Delay != nil {
			counts[0]++
		}
	}
	for t := range model.All[model.Transition](n) {
		for i, has := range []bool{t.Duration != nil, t.Interval != nil, t.Rate != nil, t.After != nil, t.Weight != nil} {
			if has {
				counts[1+i]++
			}
		}
	}
	var list []words.Text
	for i, count := range counts {
		if count > 0 {
			list = append(list, words.Count(count, kinds[i]))
		}
	}
	if list == nil {
		return lang.T("The net has no clocks.")
	}
	return lang.T("The net has %s.", words.And(list...))
}
