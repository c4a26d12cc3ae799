package console

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/drawer"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// controls are the parts of the drawer.
type controls struct {
	content, body  *fyne.Container
	transport      *drawer.Transport
	clock, caption *kit.Text
	passing, hold  *kit.Button
	views          *kit.Segments
	board          *board
	strip          *drawer.Strip
	diagramView    *diagramView
}

// Content implements [desk.Player].
func (p *player) Content() fyne.CanvasObject { return p.content }

func dropDown(look kit.Look, text, tip string, items func() []*fyne.MenuItem) *kit.Button {
	b := kit.NewButton(look, text, "down", nil)
	b.Tip, b.OnTap = tip, func() { kit.Menu(b, items()...) }
	return b
}

func (p *player) build() {
	p.transport, p.strip, p.board, p.diagramView = drawer.NewTransport(p), drawer.NewStrip(p.seek), newBoard(p), newDiagramView(p)
	p.clock, p.caption, p.body = kit.Clipped("", kit.Heading), kit.Paragraph("", kit.Small), kit.Column(0)
	p.passing = kit.NewButton(kit.Flat, lang.T("Passing markings"), "", p.toggleWatch)
	p.passing.Tip = lang.T("Stop at each marking that a reaction passes through")
	p.hold = kit.NewButton(kit.Chip, "", "", p.toggleHold)
	p.hold.Tip = lang.T("Change several inputs in one reaction")
	p.hold.Hidden = len(p.c.Inputs)+len(p.c.Events) < 2
	kinds := dropDown(kit.Chip, lang.T("Push buttons"), lang.T("Choose the inputs that spring back"), p.board.pushItems)
	kinds.Hidden = len(p.c.Inputs) == 0
	p.views = kit.NewSegments(func(view int) { p.setDiagram(view == 1) }, lang.T("Trace"), lang.T("Signals"))
	top := kit.Row(4, p.transport.Container, kit.Stretch(p.clock), p.passing,
		dropDown(kit.Flat, lang.T("Scenario"), lang.T("Save this run as a test, or replay one"), p.scenarioItems), p.views)
	heading := kit.Row(2, kit.Stretch(p.caption), p.hold, kinds, p.diagramView.export)
	p.content = kit.Column(0, kit.Pad(12, 6, top), kit.Rule(), kit.Pad(16, 4, p.board.content), kit.Rule(), kit.Pad(16, 3, kit.Column(0, heading, p.body)))
	p.fillBody()
}

func (p *player) setDiagram(on bool) {
	p.diagram = on
	p.fillBody()
	p.whenFree(p.showDrawer)
}

func (p *player) fillBody() {
	view, body := 0, kit.Sized(0, 42, p.strip.Scroll)
	if p.diagram {
		view, body = 1, kit.Sized(0, 168, p.diagramView.view)
	}
	p.views.Set(view)
	kit.SetShown(p.diagramView.export, p.diagram)
	kit.Fill(p.body, body)
	kit.Relayout(p.content)
	body.Refresh() // the theme may have changed while it was away
}

func (p *player) showBusy() {
	p.transport.Set(p.playing, true, false)
	p.caption.Set(lang.T("Working…"), kit.Small)
}

func (p *player) showDrawer() {
	r := p.run
	p.shown = r.Clone()
	p.transport.Set(p.playing, r.position > 0 || r.Now().Sign() > 0, p.canGoOn())
	p.clock.SetText(lang.T("Time %s", spell(r.Now())))
	p.passing.SetOn(p.watch)
	if p.hold.SetOn(p.held != nil); p.held != nil {
		p.hold.Set(lang.T("Send the changes"), "")
	} else {
		p.hold.Set(lang.T("Several at once"), "")
	}
	text, ink := p.captionText()
	p.caption.Set(scene.Shorten(text, 200), kit.Small.In(ink))
	p.board.show()
	p.diagramView.show()
	trace := drawer.Trace{Length: len(p.rows), Position: r.position, LoopFrom: len(p.rows), Name: p.rowName}
	if p.script != nil {
		trace.LoopFrom -= p.script.repeat
	}
	if r.err != nil && !p.ahead() {
		trace.Ending = "stops"
	}
	p.strip.Set(trace)
}

// rowName says what a row of the trace changes, as in "a=1 b=0".
func (p *player) rowName(i int) string {
	row, before := p.rows[i], []bool(nil)
	if i > 0 {
		before = p.rows[i-1].Inputs
	}
	var parts []string
	level := func(inputs []bool, input int) bool { return input < len(inputs) && inputs[input] }
	for input, name := range p.c.Inputs {
		if on := level(row.Inputs, input); on != level(before, input) {
			parts = append(parts, name+map[bool]string{false: "=0", true: "=1"}[on])
		}
	}
	name := strings.Join(slices.Concat(parts, control.Selected(p.c.Events, row.Events)), " ")
	if len(p.c.Timers) > 0 {
		name = lang.T("%s at %s", cmp.Or(name, "wait"), spell(row.Time))
	}
	if name = cmp.Or(name, lang.T("no change")); p.script.mismatchAt(i) != "" {
		return lang.T("fails: %s", name)
	}
	return name
}

// mismatch says which expected output the last reaction did not give, if any.
func (p *player) mismatch() string { return p.script.mismatchAt(p.run.position - 1) }

func (p *player) captionText() (string, scene.Ink) {
	r := p.run
	steps, all := r.steps()
	switch never := p.c.RuledOut(r.State().Inputs); {
	case r.err != nil:
		return lang.Show(words.Sentence(words.Of(r.err))), scene.Bad
	case p.held != nil:
		return lang.T("Set the inputs that change together, then send the changes."), scene.Strong
	case !r.Stable():
		return lang.T("Passing marking: the next step fires %s.", words.List(p.c.Net.TransitionNames(r.Next()))), scene.Strong
	case p.mismatch() != "":
		return p.mismatch(), scene.Bad
	case p.script != nil:
		return p.script.caption(!p.ahead())
	case never != nil:
		return lang.T("You declared that %s never occurs, so the checks leave this out.", never.String()), scene.Warn
	case steps != nil:
		var names []string
		if !all {
			names = []string{"…"}
		}
		for _, step := range steps {
			names = append(names, lang.Show(words.List(p.c.Net.TransitionNames(step))))
		}
		return lang.T("Fired %s.", strings.Join(names, lang.T(", then "))), scene.Muted
	case r.Alarm() != nil && p.playing:
		return lang.T("Time passes."), scene.Muted
	case r.Alarm() != nil:
		return lang.T("A timer runs. Play lets time pass, and Step goes to its end."), scene.Muted
	case r.position > 0:
		return lang.T("Nothing fired. Point at a transition to see what it waits for."), scene.Muted
	}
	return lang.T("Set an input. The ringed transitions have their tokens, and wait."), scene.Muted
}

// Commands returns the player's rows for the Simulate menu.
func Commands() []desk.Command {
	const menu = "Simulate/Controller"
	playing := func(s *desk.Sheet) bool { _, ok := s.Player().(*player); return ok }
	command := func(name string, run func(*player)) desk.Command {
		return desk.Command{Menu: menu, Name: words.Phrase(name), Applies: playing, Run: func(s *desk.Sheet) { run(s.Player().(*player)) }}
	}
	watch := command(lang.T("Watch Passing Markings"), (*player).toggleWatch)
	watch.Checked = func(s *desk.Sheet) bool { return s != nil && playing(s) && habitsOf(s).watch }
	return []desk.Command{
		watch,
		command(lang.T("Show the Timing Diagram"), func(p *player) { p.setDiagram(true) }),
		command(lang.T("Export the Signals as VCD…"), func(p *player) { p.diagramView.exportVCD() }),
		command(lang.T("Save the Scenario in the Net…"), (*player).saveInNet),
		command(lang.T("Save the Scenario as CSV…"), (*player).saveCSV),
		{Menu: menu, Name: "Open a Scenario…", Applies: func(s *desk.Sheet) bool { return s.Obstacle() == nil && s.Whole().Controller() }, Run: OpenCSV},
	}
}
