package states

import (
	"context"
	"fmt"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/graphtab"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/graph"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// How many markings a tab holds at most, and at first for an unbounded net.
const mostMarkings, firstShown = 100_000, 15

// reachability is the reachability graph as a [graphtab.Graph].
type reachability struct {
	*behavior.Graph
	net      *flat.Net
	infinite bool
	terminal map[int]int // the size of the terminal component that a marking lies in
}

// exploring builds the graph, or only its first markings if it proves infinite.
func exploring(first int) graphtab.Build {
	return func(ctx context.Context, r desk.Run[graphtab.Graph]) (graphtab.Graph, error) {
		g := &reachability{Graph: behavior.Explore(ctx, r.Net, r.Budget, mostMarkings), net: r.Net, terminal: map[int]int{}}
		if !g.Complete {
			brief, cancel := context.WithTimeout(ctx, time.Second)
			defer cancel()
			if g.infinite = behavior.Count(brief, r.Net, r.Budget).States.Kind == behavior.Infinite; g.infinite {
				g.Graph = behavior.Explore(ctx, r.Net, r.Budget, first)
			}
		}
		for _, component := range g.Terminals {
			for _, i := range component {
				g.terminal[i] = len(component)
			}
		}
		return g, nil
	}
}

// connected reports whether all of the graph is one terminal component, which is
// then not worth marking on every node.
func (g *reachability) connected() bool { return g.terminal[0] > 0 && len(g.Deadlocks) == 0 }

func (g *reachability) Summary() string {
	markings := words.Count(g.Len(), "marking")
	switch {
	case g.infinite:
		return lang.T("The net is unbounded. Of infinitely many, these are the first %s.", markings)
	case g.Stopped != nil:
		return lang.T("%s; these are the first %s.", analysis.Stopped(g.Stopped), markings)
	case !g.Complete:
		return lang.T("Only a part: the first %s. The net has more.", markings)
	case g.connected() && g.Len() > 1:
		return lang.T("%s, each of which can be reached from every other.", markings)
	}
	var ends []words.Text
	if len(g.Deadlocks) > 0 {
		ends = append(ends, words.Count(len(g.Deadlocks), "deadlock"))
	}
	if cycling := len(g.Terminals) - len(g.Deadlocks); cycling > 0 {
		ends = append(ends, words.Count(cycling, "terminal component"))
	}
	return lang.T("%s, with %s.", markings, words.And(ends...))
}

func (g *reachability) Node(i int) graphtab.Node {
	n := graphtab.Node{Name: fmt.Sprint("M", i), Marking: g.Marking(i)}
	switch edges, more := g.Graph.Successors(i); {
	case more:
		n.Kind = graph.Open
	case len(edges) == 0:
		n.Kind = graph.Deadlock
	case g.terminal[i] > 0 && !g.connected():
		n.Kind = graph.Terminal
	}
	if i == 0 {
		n.Kind |= graph.Initial
	}
	return n
}

func (g *reachability) labeled(edges []behavior.Edge) (list []graph.Edge) {
	for _, e := range edges {
		list = append(list, graph.Edge{From: e.From, To: e.To, Label: g.net.Transitions[e.Transition].Name})
	}
	return list
}

func (g *reachability) Successors(i int) []graph.Edge {
	edges, _ := g.Graph.Successors(i)
	return g.labeled(edges)
}

func (g *reachability) Predecessors(i int) []graph.Edge { return g.labeled(g.Graph.Predecessors(i)) }

func (g *reachability) Find(m flat.Marking) []int {
	if i, ok := g.Index(m); ok {
		return []int{i}
	}
	return nil
}

func (g *reachability) Details(i int) string {
	way, end := words.Say("The initial marking."), words.Text{}
	if i > 0 {
		way = words.Say("Shortest way here: %s.", words.Sequence(g.net.TransitionNames(g.Path(i))))
	}
	switch g.Node(i).Kind &^ graph.Initial {
	case graph.Open:
		end = words.Say("It also leads to markings that are not shown.")
	case graph.Deadlock:
		end = words.Say("No transition can fire.")
	case graph.Terminal:
		end = words.Say("From here the net stays for good within a terminal component of %s.", words.Count(g.terminal[i], "marking"))
	}
	return lang.Show(words.Join(" ", way, end))
}

func (g *reachability) Replay(i int) func(*desk.Sheet) {
	return graphtab.Firing(lang.T("The shortest way to M%d", i), g.Path(i))
}
