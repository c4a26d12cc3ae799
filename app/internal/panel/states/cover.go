package states

import (
	"context"
	"fmt"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/analysis/coverability"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/graphtab"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/graph"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// How many nodes a tree has at most, and among how many markings an example is
// sought for a node with ω.
const mostTreeNodes, mostExamples = 20_000, 3000

// cover is the coverability tree or its graph as a [graphtab.Graph]. In both, a node
// bears its number in the tree.
type cover struct {
	net      *flat.Net
	tree     *coverability.Tree
	nodes    []int // by vertex, in the tree
	edges    [][]graph.Edge
	merged   bool
	examples *behavior.Graph // nil if no node has ω
}

// covering builds the first nodes of the tree, and merges equal ones if asked to.
func covering(limit int, merged bool) graphtab.Build {
	return func(ctx context.Context, r desk.Run[graphtab.Graph]) (graphtab.Graph, error) {
		c := &cover{net: r.Net, tree: coverability.NewTree(r.Net.Underlying()), merged: merged}
		_ = c.tree.Grow(ctx, r.Budget, limit) // the summary says what stopped it
		var shape coverability.Graph
		if merged {
			shape = c.tree.Graph()
		} else {
			for i, v := range c.tree.Nodes {
				if shape.Nodes = append(shape.Nodes, i); i > 0 {
					shape.Edges = append(shape.Edges, coverability.Edge{From: v.Parent, Transition: v.Transition, To: i})
				}
			}
		}
		c.nodes, c.edges = shape.Nodes, make([][]graph.Edge, len(shape.Nodes))
		for _, e := range shape.Edges {
			c.edges[e.From] = append(c.edges[e.From], graph.Edge{From: e.From, To: e.To, Label: r.Net.Transitions[e.Transition].Name})
		}
		if slices.ContainsFunc(c.tree.Nodes, hasOmega) {
			c.examples = behavior.Explore(ctx, r.Net, r.Budget, mostExamples)
		}
		return c, nil
	}
}

func hasOmega(v coverability.Node) bool { return slices.Contains(v.Marking, coverability.Omega) }

func (c *cover) Summary() string {
	size := words.Count(c.Len(), "node")
	switch v := c.tree.Complete(); {
	case v.Answer != analysis.Yes && (c.merged || c.tree.Done()):
		return lang.T("%s. %s", size, v.Reason)
	case v.Answer != analysis.Yes:
		return lang.Show(v.Reason)
	case c.examples != nil:
		return lang.T("Every reachable marking is covered, by %s. There is ω, so the net is unbounded.", size)
	}
	return lang.T("Every reachable marking is here, in %s. There is no ω, so the net is bounded.", size)
}

func (c *cover) Len() int { return len(c.nodes) }

var kinds = map[coverability.State]graph.Kind{coverability.Open: graph.Open, coverability.Repeated: graph.Repeated, coverability.Dead: graph.Deadlock}

func (c *cover) Node(i int) graphtab.Node {
	v := c.tree.Nodes[c.nodes[i]]
	n := graphtab.Node{Name: fmt.Sprint("M", c.nodes[i]), Marking: flat.Marking(v.Marking), Kind: kinds[v.State]}
	if i == 0 {
		n.Kind |= graph.Initial
	}
	if hasOmega(v) {
		n.Kind |= graph.Omega
	}
	return n
}

func (c *cover) Successors(i int) []graph.Edge { return c.edges[i] }

func (c *cover) Details(i int) string { return lang.Show(c.tree.Explain(c.nodes[i])) }

// standsFor reports whether m equals a node's marking wherever that has no ω. If so
// it returns the number of ω, and the fewest tokens that m has in one of them.
func standsFor(node coverability.Marking, m flat.Marking) (omegas int, fewest int64, ok bool) {
	fewest = coverability.Omega
	for p, k := range node {
		if k == coverability.Omega {
			omegas, fewest = omegas+1, min(fewest, m[p])
		} else if k != m[p] {
			return 0, 0, false
		}
	}
	return omegas, fewest, true
}

// Find returns the first of the nodes that stand for m with the fewest ω.
func (c *cover) Find(m flat.Marking) (best []int) {
	least := len(m) + 1
	for i, node := range c.nodes {
		if omegas, _, ok := standsFor(c.tree.Nodes[node].Marking, m); ok && omegas < least {
			best, least = []int{i}, omegas
		}
	}
	return best
}

// Replay plays to a node without ω along its branch. The branch to one with ω need
// not be firable as it stands, so it plays to a marking with a few tokens for each ω.
func (c *cover) Replay(i int) func(*desk.Sheet) {
	const few = 3
	node := c.nodes[i]
	if !hasOmega(c.tree.Nodes[node]) {
		return graphtab.Firing(lang.T("The way to %s", c.Node(i).Name), c.tree.Path(node))
	}
	best, most := 0, int64(0)
	for j := 0; j < c.examples.Len() && most < few; j++ {
		if _, fewest, ok := standsFor(c.tree.Nodes[node].Marking, c.examples.Marking(j)); ok && fewest > most {
			best, most = j, fewest
		}
	}
	if most == 0 {
		return nil
	}
	return graphtab.Firing(lang.T("The way to one of the markings that M%d stands for", node), c.examples.Path(best))
}
