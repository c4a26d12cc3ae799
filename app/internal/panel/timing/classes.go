package timing

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/classes"
	"github.com/jeton/jeton/app/internal/clock"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/graphtab"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/graph"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

func className(class int) string { return "C" + strconv.Itoa(class) }

// classes shows the verdicts of a state class graph.
func (e *exact) classes(a *answer, l *look) []fyne.CanvasObject {
	g, n := a.classes, a.net
	dated := func(f panel.Finding, heading string) panel.Finding {
		if sequence := slices.Concat(f.Witness, f.Loop); f.Witness != nil || f.Loop != nil {
			f.Replay = func() { replay(e.sheet, n, g, heading, sequence, func() {}) }
		}
		return f
	}
	dead := panel.Find(g.QuasiLive, "No dead transition", "Dead transitions")
	if g.QuasiLive.Answer == analysis.No {
		if l.halos = desk.Halos(n, scene.Bad, nil, dead.Transitions); len(dead.Transitions) == 1 {
			dead.Title = lang.T("Dead transition")
		}
	}
	list := []panel.Finding{
		dated(panel.Find(g.Bounded, "Bounded", "Unbounded"), lang.T("How tokens pile up")),
		dated(panel.Find(g.DeadlockFree, "No timed deadlock", "Can deadlock in time"), lang.T("The way to the deadlock")),
		dead,
	}
	if g.Timeless != nil {
		f := dated(trouble(n, g.Timeless), lang.T("The way to where time stops"))
		f.Title, l.halos = lang.T("Time can stop"), culprits(n, f)
		list = slices.Insert(list, 0, f)
	}
	parts := []fyne.CanvasObject{
		panel.Inset(kit.Flow(8, kit.NewButton(kit.Outlined, lang.T("Show the class graph"), "states", e.showClassGraph))),
		e.lights.Findings(n, list...),
	}
	if len(g.Deadlocks) == 0 {
		return parts
	}
	marking := func(i int) string { return lang.Show(timing.MarkingText(n, g.Class(g.Deadlocks[i]).Marking)) }
	return append(parts, kit.Column(0,
		e.lights.Caption(lang.Show(words.Count(len(g.Deadlocks), "deadlock")), "deadlocks", section.Lines("Marking", len(g.Deadlocks), marking)),
		e.lights.Rows(n, len(g.Deadlocks), func(i int) fyne.CanvasObject {
			return section.Text(className(g.Deadlocks[i]) + ": " + marking(i))
		}, func(i int) fyne.CanvasObject {
			class := g.Deadlocks[i]
			e.sheet.Light(scene.Overlay{Tokens: desk.Tokens(n, g.Class(class).Marking)})
			return kit.Flow(0, e.button(a, kit.Primary, lang.T("Replay"), func() {
				replay(e.sheet, n, g, lang.T("The way to the deadlock %s", className(class)), g.Path(class), func() {})
			}))
		})))
}

// replay dates a sequence in the background, plays it in time, and calls then.
func replay(s *desk.Sheet, n *flat.Net, g *classes.Graph, heading string, sequence []int, then func()) {
	once(s, func(ctx context.Context) ([]classes.Firing, error) { return g.Schedule(ctx, sequence) }, func(firings []classes.Firing, err error) {
		if n != s.Flat() {
			return
		}
		if err != nil {
			s.Refused(err)
			return
		}
		dated := make([]clocked.Dated, len(firings))
		for i, f := range firings {
			dated[i] = clocked.Dated{Transition: f.Transition, Time: f.Date}
		}
		clock.Replay(s, heading, dated)
		then()
	})
}

func (e *exact) showClassGraph() {
	if e.graph == nil {
		e.graph = graphtab.New(e.sheet, graphtab.Spec{Title: "State classes", Build: func(ctx context.Context, r desk.Run[graphtab.Graph]) (graphtab.Graph, error) {
			g, err := classes.Build(ctx, r.Net, r.Budget)
			if err != nil {
				return nil, err
			}
			return classGraph{r.Net, g, func() { e.graph.Show() }}, nil
		}})
	}
	e.graph.Show()
}

// mostClasses is as many as the tab lists, since it keeps the edges of each.
const mostClasses = 200_000

// A classGraph implements [graphtab.Graph].
type classGraph struct {
	net      *flat.Net
	all      *classes.Graph
	replayed func()
}

func (g classGraph) Len() int { return min(g.all.Len(), mostClasses) }

func (g classGraph) Summary() string {
	if g.all.Stopped != nil || g.all.Len() > mostClasses {
		return lang.T("%s These are the first %s.", g.all.Summary, words.Number(g.Len()))
	}
	return lang.Show(g.all.Summary)
}

func (g classGraph) window(w classes.Window) string {
	return g.net.Transitions[w.Transition].Name + " " + w.String()
}

func (g classGraph) Node(i int) graphtab.Node {
	c := g.all.Class(i)
	var windows []string
	for _, w := range c.Windows {
		windows = append(windows, g.window(w))
	}
	node := graphtab.Node{Name: className(i), Marking: c.Marking, Note: words.Plain(strings.Join(windows, "\n"))}
	if i == 0 {
		node.Kind = graph.Initial
	}
	if !c.Expanded || slices.ContainsFunc(c.Edges, func(e classes.Edge) bool { return e.To >= g.Len() }) {
		node.Kind |= graph.Open
	} else if len(c.Edges) == 0 {
		node.Kind |= graph.Deadlock
	}
	return node
}

func (g classGraph) Successors(i int) (edges []graph.Edge) {
	for _, e := range g.all.Class(i).Edges {
		if e.To < g.Len() {
			edges = append(edges, graph.Edge{From: i, To: e.To, Label: g.net.Transitions[e.Transition].Name})
		}
	}
	return edges
}

func (g classGraph) Details(i int) string {
	c := g.all.Class(i)
	if c.Expanded && len(c.Edges) == 0 {
		return lang.T("Nothing can ever fire here.")
	}
	lines := []string{lang.T("Times count from when the class is entered.")}
	for _, d := range c.Differences {
		lines = append(lines, lang.T("Also %s.", strings.Replace(d.Formula(g.net), " <= ", " ≤ ", 1)))
	}
	for _, e := range c.Edges {
		lines = append(lines, lang.T("%s can be the first to fire in %s.", g.net.Transitions[e.Transition].Name, e.Window))
	}
	return strings.Join(lines, "\n")
}

func (g classGraph) Replay(i int) func(*desk.Sheet) {
	return func(s *desk.Sheet) {
		replay(s, g.net, g.all, lang.T("The way to %s", className(i)), g.all.Path(i), g.replayed)
	}
}
