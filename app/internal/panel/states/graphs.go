package states

import (
	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/graphtab"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/words"
)

// The titles of the tabs.
const (
	reachabilityTitle words.Phrase = "Reachability graph"
	treeTitle         words.Phrase = "Coverability tree"
	coverTitle        words.Phrase = "Coverability graph"
)

// graphs keeps the tabs of one sheet, each made when it is first wanted.
type graphs struct {
	sheet        *desk.Sheet
	reachability *graphtab.Tab
	cover        *graphtab.Tab
	tree         *stepper
}

var graphsBySheet = map[*desk.Sheet]*graphs{}

func graphsOf(s *desk.Sheet) *graphs {
	if graphsBySheet[s] == nil {
		graphsBySheet[s] = &graphs{sheet: s}
		s.On(desk.Closed, func() { delete(graphsBySheet, s) })
	}
	return graphsBySheet[s]
}

func (g *graphs) cards() fyne.CanvasObject {
	opener := func(title, meaning words.Phrase, show func()) fyne.CanvasObject {
		return card(title, meaning, kit.NewIcon("next", scene.Muted, 14), show)
	}
	caveat := kit.Paragraph("", kit.Small.In(scene.Warn))
	inset := kit.Pad(8, 0, caveat)
	warn := func() {
		caveat.SetText(lang.Show(behavior.Caveat(g.sheet.Flat())))
		kit.SetShown(inset, caveat.Text() != "")
	}
	warn()
	g.sheet.On(desk.Rewritten, warn)
	return kit.Column(6, inset,
		opener(reachabilityTitle, "Every marking that the net can reach, and the firings between them.", g.showReachability),
		opener(treeTitle, "Karp and Miller's tree of firings. It writes ω for a place that grows without limit, and can be built step by step.", func() { g.showTree(0) }),
		opener(coverTitle, "That tree with equal markings merged: a finite picture of an unbounded net.", g.showCover))
}

func (g *graphs) showReachability() {
	if g.reachability == nil {
		shown := firstShown
		more := kit.NewButton(kit.Outlined, lang.T("More markings"), "", func() {
			shown = min(2*shown, mostMarkings)
			g.reachability.SetBuild(exploring(shown))
		})
		controls := kit.Flow(8, more, kit.NewButton(kit.Outlined, lang.T("See the coverability graph"), "", g.showCover))
		controls.Hide()
		g.reachability = graphtab.New(g.sheet, graphtab.Spec{
			Title: reachabilityTitle, Build: exploring(shown), Controls: controls,
			OnGraph: func(built graphtab.Graph) {
				kit.SetShown(controls, built.(*reachability).infinite)
				more.SetEnabled(shown < mostMarkings)
			},
		})
	}
	g.reachability.Show()
}

func (g *graphs) showCover() {
	if g.cover == nil {
		g.cover = graphtab.New(g.sheet, graphtab.Spec{Title: coverTitle, Build: covering(mostTreeNodes, true)})
	}
	g.cover.Show()
}

// showTree shows the first nodes of the tree, or for 0 all of them.
func (g *graphs) showTree(nodes int) {
	if g.tree == nil {
		g.tree = newStepper(g.sheet)
	}
	g.tree.tab.Show()
	if nodes != g.tree.nodes {
		g.tree.growTo(nodes)
	}
}

// A stepper builds the coverability tree node by node.
type stepper struct {
	tab     *graphtab.Tab
	nodes   int  // how many are wanted; 0 for all
	stepped bool // the next tree comes from a step, not from an edit
	done    bool

	start, back, step, finish *kit.Button
}

func newStepper(sheet *desk.Sheet) *stepper {
	s := &stepper{}
	s.start = kit.NewButton(kit.Outlined, "", "", func() { s.growTo(1) })
	s.back = kit.NewButton(kit.Outlined, lang.T("Back##one node"), "", func() { s.growTo(s.nodes - 1) })
	s.step = kit.NewButton(kit.Primary, lang.T("Next node"), "", func() { s.growTo(s.nodes + 1) })
	s.finish = kit.NewButton(kit.Outlined, lang.T("Finish##the tree"), "", func() { s.growTo(0) })
	s.tab = graphtab.New(sheet, graphtab.Spec{
		Title: treeTitle, Tree: true, Build: covering(mostTreeNodes, false),
		Controls: kit.Flow(8, s.start, s.back, s.step, s.finish), OnGraph: s.grown,
	})
	s.sync()
	return s
}

func (s *stepper) growTo(nodes int) {
	if s.nodes, s.stepped = nodes, nodes > 0; nodes == 0 {
		nodes = mostTreeNodes
	}
	s.tab.SetBuild(covering(nodes, false))
	s.sync()
}

func (s *stepper) grown(g graphtab.Graph) {
	if s.done = g.(*cover).tree.Done(); s.stepped {
		s.tab.Choose(g.Len() - 1)
	}
	s.nodes, s.stepped = min(s.nodes, g.Len()), false
	s.sync()
}

func (s *stepper) sync() {
	if s.start.Set(lang.T("Start over"), ""); s.nodes == 0 {
		s.start.Set(lang.T("Build step by step"), "")
	}
	for _, b := range []*kit.Button{s.back, s.step, s.finish} {
		kit.SetShown(b, s.nodes > 0)
	}
	s.back.SetEnabled(s.nodes > 1)
	s.step.SetEnabled(!s.done)
	s.finish.SetEnabled(!s.done)
}
