// Package structure is the panel of what the graph of a net tells: its subclasses,
// siphons, traps and parts. It also holds the consistency assistant.
package structure

import (
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/model/words"
)

// Spec introduces the panel. It is eager so that the assistant sees every edit.
var Spec = panel.Spec{
	Name: "Structure", Tip: "Consistency, subclasses, siphons and state machines", Eager: true,
	New: func(s *desk.Sheet) panel.Panel { return newPanel(s) },
	Commands: []desk.Command{
		sectionCommand("Consistency and Repairs", consistencyHeading),
		sectionCommand("Subclasses", classesHeading),
		sectionCommand("Sources, Sinks and Conflicts", endsHeading),
		sectionCommand("Workflow Soundness", workflowHeading),
		sectionCommand("Siphons and Traps", siphonsHeading),
		sectionCommand("Decomposition", partsHeading),
		{Menu: menu, Name: "Macrograph", Run: func(s *desk.Sheet) { panels[s].macrograph.open() }},
		{
			Menu: menu, Name: "Consistency Assistant", Divided: true, Anytime: true,
			Run:     func(*desk.Sheet) { setAssisting(!assisting()) },
			Checked: func(*desk.Sheet) bool { return assisting() },
		},
	},
}

const (
	menu words.Phrase = "Analyze/Structure"

	consistencyHeading words.Phrase = "Consistency"
	classesHeading     words.Phrase = "Subclasses"
	endsHeading        words.Phrase = "Sources, sinks and conflicts"
	workflowHeading    words.Phrase = "Workflow"
	siphonsHeading     words.Phrase = "Siphons and traps"
	partsHeading       words.Phrase = "Decomposition"
)

// panels lets commands find the panel of a sheet.
var panels = map[*desk.Sheet]*structure{}

func sectionCommand(name, heading words.Phrase) desk.Command {
	return desk.Command{Menu: menu, Name: name, Run: func(s *desk.Sheet) { panels[s].turnTo(heading) }}
}

type structure struct {
	*section.Stack
	*assistant
	macrograph *macrograph
}

func newPanel(s *desk.Sheet) *structure {
	st := section.NewStack(s, panel.Empty(lang.T("Draw a place and a transition, and the shape of the net is described here."),
		panel.SampleButton(s, lang.T("See a net to repair"), "inconsistent")))
	p := &structure{Stack: st, assistant: newAssistant(s, st), macrograph: newMacrograph(s)}
	panels[s] = p
	s.On(desk.Closed, func() { delete(panels, s) })
	p.addClasses()
	p.addEnds()
	p.addWorkflow()
	p.addSiphons()
	p.addParts()
	return p
}
