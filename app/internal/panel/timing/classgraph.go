package timing

import (
	"context"
	"slices"
	"strings"

	"github.com/jeton/jeton/analysis/timing/classes"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/graphtab"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/graph"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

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
