// Package shape answers what the graph of a net can tell: its subclasses, its
// siphons and traps and what they prove, the soundness of a workflow net, and its
// decomposition into state machines.
//
// A read arc counts as a loop: an arc to the transition and one back. An inhibitor
// arc connects its nodes and makes the net not ordinary, and otherwise does not
// count. Capacities and priorities do not change a net's shape. A verdict on
// behavior takes all of these into account, or is unknown.
//
// Every function studies the net that it is given: pass [flat.Net.Underlying] to
// leave out the priorities of a timed net or a controller.
package shape

import (
	"slices"

	"github.com/jeton/jeton/model/flat"
)

// A PlaceSet is a sorted list of places.
type PlaceSet []int

// A graph holds the arcs of a net as sorted lists, with read arcs as loops.
type graph struct {
	inputs, outputs [][]int // by transition
	before, after   [][]int // by place: the transitions that have it as output, as input
}

func newGraph(n *flat.Net) graph {
	g := graph{
		inputs: make([][]int, len(n.Transitions)), outputs: make([][]int, len(n.Transitions)),
		before: make([][]int, len(n.Places)), after: make([][]int, len(n.Places)),
	}
	for t := range n.Transitions {
		for _, l := range links(&n.Transitions[t]) {
			if l.needs > 0 {
				g.inputs[t], g.after[l.place] = append(g.inputs[t], l.place), append(g.after[l.place], t)
			}
			if l.leaves > 0 {
				g.outputs[t], g.before[l.place] = append(g.outputs[t], l.place), append(g.before[l.place], t)
			}
		}
	}
	return g
}

// reversed turns every arc around, and so siphons into traps.
func (g graph) reversed() graph { return graph{g.outputs, g.inputs, g.after, g.before} }

// A link sums up the arcs between a transition and a place, inhibitors aside, as
// the weights of one arc each way.
type link struct {
	place         int
	needs, leaves int64
}

// links returns the links of t, sorted by place.
func links(t *flat.Transition) []link {
	list := make([]link, 0, len(t.Tests)+len(t.Effects))
	for _, test := range t.Tests {
		if test.Min > 0 {
			list = append(list, link{test.Place, test.Min, test.Min})
		}
	}
	needed := len(list)
	for _, e := range t.Effects {
		if i, found := slices.BinarySearchFunc(list[:needed], e.Place, func(l link, p int) int { return l.place - p }); found {
			list[i].leaves += e.Delta
		} else {
			list = append(list, link{e.Place, 0, e.Delta})
		}
	}
	slices.SortFunc(list, func(a, b link) int { return a.place - b.place })
	return list
}

// where returns the numbers below count that pass a test, and never nil.
func where(count int, test func(int) bool) []int {
	list := []int{}
	for i := range count {
		if test(i) {
			list = append(list, i)
		}
	}
	return list
}

// reached returns, for each of count nodes, whether some start leads to it.
func reached(count int, next [][]int, starts ...int) []bool {
	seen := make([]bool, count)
	for stack := slices.Clone(starts); len(stack) > 0; {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !seen[v] {
			seen[v], stack = true, append(stack, next[v]...)
		}
	}
	return seen
}
