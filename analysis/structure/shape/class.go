package shape

import (
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A Class is a subclass of nets, with the verdict on whether one net is in it. A no
// has the nodes that break it.
type Class struct {
	Key  string // for programs, such as "free_choice"
	Name string // for people, such as "Free choice"
	analysis.Verdict
}

// Classes tests n for each subclass, always in the same order. The keys are ordinary,
// pure, state_machine, marked_graph, conflict_free, free_choice, extended_free_choice,
// simple, asymmetric_choice, connected, strongly_connected and workflow.
func Classes(n *flat.Net) []Class {
	c := classifier{n, newGraph(n)}
	ordinary := c.ordinary()
	ifOrdinary := func(v analysis.Verdict) analysis.Verdict {
		if v.Answer == analysis.Yes && ordinary.Answer == analysis.No {
			return no(ordinary.Places, ordinary.Transitions, "It is not ordinary: %s", ordinary.Reason)
		}
		return v
	}
	classes := []Class{
		{"ordinary", words.Say("Ordinary").String(), ordinary},
		{"pure", words.Say("Pure").String(), c.pure()},
		{"state_machine", words.Say("State machine").String(), ifOrdinary(c.stateMachine())},
		{"marked_graph", words.Say("Marked graph").String(), ifOrdinary(c.markedGraph())},
		{"conflict_free", words.Say("Conflict-free").String(), c.conflictFree()},
		{"free_choice", words.Say("Free choice").String(), ifOrdinary(c.freeChoice())},
		{"extended_free_choice", words.Say("Extended free choice").String(), ifOrdinary(c.extendedFreeChoice())},
		{"simple", words.Say("Simple").String(), c.simple()},
		{"asymmetric_choice", words.Say("Asymmetric choice").String(), ifOrdinary(c.asymmetricChoice())},
		{"connected", words.Say("Connected").String(), c.connected()},
		{"strongly_connected", words.Say("Strongly connected").String(), c.stronglyConnected()},
		{"workflow", words.Say("Workflow net").String(), c.workflow()},
	}
	for i := range classes {
		classes[i].Method = "structure"
	}
	return classes
}

// A Conflict is a place that several transitions need, and that one at least takes from.
type Conflict struct {
	Place       int
	Transitions []int
}

// Conflicts returns the structural conflicts of n, in the order of their places.
func Conflicts(n *flat.Net) []Conflict {
	c, conflicts := classifier{n, newGraph(n)}, []Conflict{}
	for _, p := range where(len(n.Places), c.contested) {
		conflicts = append(conflicts, Conflict{p, c.after[p]})
	}
	return conflicts
}

// Ends are the nodes of a net that have no inputs, or no outputs. No list is nil.
type Ends struct {
	SourcePlaces, SinkPlaces           []int
	SourceTransitions, SinkTransitions []int
}

// EndsOf returns the sources and sinks of n.
func EndsOf(n *flat.Net) Ends { return newGraph(n).ends() }

func (g graph) ends() Ends {
	without := func(lists [][]int) []int { return where(len(lists), func(i int) bool { return len(lists[i]) == 0 }) }
	return Ends{without(g.before), without(g.after), without(g.inputs), without(g.outputs)}
}

// A classifier puts what the graph of a net shows into the user's names.
type classifier struct {
	net *flat.Net
	graph
}

func (c classifier) place(p int) string          { return c.net.Places[p].Name }
func (c classifier) transition(t int) string     { return c.net.Transitions[t].Name }
func (c classifier) placeList(list []int) string { return words.List(c.net.PlaceNames(list)).String() }

func (c classifier) transitionList(list []int) string {
	return words.List(c.net.TransitionNames(list)).String()
}

func yes(reason string) analysis.Verdict {
	return analysis.Verdict{Answer: analysis.Yes, Reason: words.Plain(reason)}
}

func no(places, transitions []int, format string, names ...any) analysis.Verdict {
	evidence := analysis.Evidence{Places: places, Transitions: transitions}
	return analysis.Verdict{Answer: analysis.No, Reason: words.Say(words.Phrase(format), names...), Evidence: evidence}
}

func unknown(format string, names ...any) analysis.Verdict {
	return analysis.Verdict{Reason: words.Say(words.Phrase(format), names...)}
}

func (c classifier) ordinary() analysis.Verdict {
	for i := range c.net.Transitions {
		t := &c.net.Transitions[i]
		if len(t.Inhibitors) > 0 {
			p := t.Inhibitors[0].Place
			return no([]int{p}, []int{i}, "%s has an inhibitor arc from %s.", t.Name, c.place(p))
		}
		for _, l := range links(t) {
			if l.needs > 1 {
				return no([]int{l.place}, []int{i}, "%s needs %s in %s.", t.Name, words.Count(l.needs, "token").String(), c.place(l.place))
			}
			if l.leaves > 1 {
				return no([]int{l.place}, []int{i}, "%s leaves %s in %s.", t.Name, words.Count(l.leaves, "token").String(), c.place(l.place))
			}
		}
	}
	return yes(words.Say("Every arc has weight 1, and none is an inhibitor.").String())
}

func (c classifier) pure() analysis.Verdict {
	for t := range c.net.Transitions {
		for _, l := range links(&c.net.Transitions[t]) {
			if l.needs > 0 && l.leaves > 0 {
				return no([]int{l.place}, []int{t}, "%s is both an input and an output of %s.", c.place(l.place), c.transition(t))
			}
		}
	}
	return yes(words.Say("No place is both an input and an output of one transition.").String())
}

// irregular returns the first node that has not one input and one output, with a
// phrase such as "2 input places". It returns -1 if there is none.
func irregular(inputs, outputs [][]int, neighbor string) (node int, has string) {
	for i := range inputs {
		side, count := words.Say("input ").String(), len(inputs[i])
		if count == 1 {
			side, count = words.Say("output ").String(), len(outputs[i])
		}
		if count == 0 {
			return i, words.Say("no %s%s", side, neighbor).String()
		}
		if count > 1 {
			return i, words.Count(count, words.Noun(side+neighbor)).String()
		}
	}
	return -1, ""
}

func (c classifier) stateMachine() analysis.Verdict {
	if t, has := irregular(c.inputs, c.outputs, "place"); t >= 0 {
		return no(nil, []int{t}, "%s has %s.", c.transition(t), has)
	}
	return yes(words.Say("Every transition has one input place and one output place.").String())
}

func (c classifier) markedGraph() analysis.Verdict {
	if p, has := irregular(c.before, c.after, "transition"); p >= 0 {
		return no([]int{p}, nil, "%s has %s.", c.place(p), has)
	}
	return yes(words.Say("Every place has one input transition and one output transition.").String())
}

func (c classifier) contested(p int) bool {
	return len(c.after[p]) > 1 && len(c.net.Places[p].Consumers) > 0
}

func (c classifier) conflictFree() analysis.Verdict {
	for p := range c.after {
		if c.contested(p) {
			return no([]int{p}, c.after[p], "%s compete for %s.", c.transitionList(c.after[p]), c.place(p))
		}
	}
	return yes(words.Say("No transitions compete for a place.").String())
}

func (c classifier) simple() analysis.Verdict {
	for t, inputs := range c.inputs {
		if shared := slices.DeleteFunc(slices.Clone(inputs), func(p int) bool { return !c.contested(p) }); len(shared) > 1 {
			return no(shared, []int{t}, "%s is in the conflicts for %s.", c.transition(t), c.placeList(shared))
		}
	}
	return yes(words.Say("No transition is in more than one conflict.").String())
}

func (c classifier) freeChoice() analysis.Verdict {
	for p, rivals := range c.after {
		for i, t := range rivals {
			if len(rivals) > 1 && len(c.inputs[t]) > 1 {
				return c.unfree(p, t, rivals[(i+1)%len(rivals)], missing(c.inputs[t], []int{p}))
			}
		}
	}
	return yes(words.Say("Transitions that share an input have no other.").String())
}

func (c classifier) extendedFreeChoice() analysis.Verdict {
	for p, rivals := range c.after {
		for i := 1; i < len(rivals); i++ {
			t, u := rivals[0], rivals[i]
			if len(c.inputs[t]) < len(c.inputs[u]) {
				t, u = u, t
			} else if len(c.inputs[t]) == len(c.inputs[u]) && c.inputs[t][0] == c.inputs[u][0] && p != c.inputs[t][0] {
				continue // they were compared at their first input
			}
			if q := missing(c.inputs[t], c.inputs[u]); q >= 0 {
				return c.unfree(p, t, u, q)
			}
		}
	}
	return yes(words.Say("Transitions that share an input share them all.").String())
}

func (c classifier) unfree(shared, t, rival, other int) analysis.Verdict {
	return no([]int{shared, other}, []int{t, rival}, "%s shares %s with %s, and also needs %s.",
		c.transition(t), c.place(shared), c.transition(rival), c.place(other))
}

func (c classifier) asymmetricChoice() analysis.Verdict {
	nested := map[[2]int]bool{}
	for t, inputs := range c.inputs {
		chain := slices.SortedStableFunc(slices.Values(inputs), func(p, q int) int { return len(c.after[p]) - len(c.after[q]) })
		for i := 1; i < len(chain); i++ {
			p, q := chain[i-1], chain[i]
			if nested[[2]int{p, q}] {
				continue
			}
			if u := missing(c.after[p], c.after[q]); u >= 0 {
				v := missing(c.after[q], c.after[p])
				return no([]int{p, q}, []int{t, u, v}, "%s competes with %s for %s, and with %s for %s.",
					c.transition(t), c.transition(u), c.place(p), c.transition(v), c.place(q))
			}
			nested[[2]int{p, q}] = true
		}
	}
	return yes(words.Say("Of two inputs of a transition, one serves all that the other does.").String())
}

// missing returns an element of list that the sorted other lacks, or -1.
func missing(list, other []int) int {
	for _, v := range list {
		if _, found := slices.BinarySearch(other, v); !found {
			return v
		}
	}
	return -1
}
