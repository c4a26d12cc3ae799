package symbolic

import (
	"slices"

	"github.com/jeton/jeton/model/flat"
)

// A subject is a net made simpler for the diagrams. Its transitions keep their numbers,
// and only their tests, effects and priorities count.
type subject struct {
	flat.Net
	real  *flat.Net
	never []bool // by transition: it is plainly never ready, and has no tests or effects here

	// pools gives, for each place, those of the real net whose tokens it adds up. It is
	// nil if the places are the real ones.
	pools [][]int
}

// newSubject drops the transitions that wait for a change that nothing can make, and
// the tests that always hold.
func newSubject(n *flat.Net) *subject {
	s := &subject{Net: *n, real: n, never: slices.Repeat([]bool{true}, len(n.Transitions))}
	rises, falls := make([]bool, len(n.Places)), make([]bool, len(n.Places))
	var queue []int
	for t := range n.Transitions {
		queue = append(queue, t)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if !s.never[t] || slices.ContainsFunc(n.Transitions[t].Tests, func(test flat.Test) bool {
			tokens := n.Initial[test.Place]
			return test.Min > test.Max || tokens < test.Min && !rises[test.Place] || tokens > test.Max && !falls[test.Place]
		}) {
			continue
		}
		s.never[t] = false
		for _, e := range n.Transitions[t].Effects {
			changes := &rises[e.Place]
			if e.Delta < 0 {
				changes = &falls[e.Place]
			}
			if !*changes {
				*changes, queue = true, append(queue, n.Places[e.Place].Watchers...)
			}
		}
	}
	s.Transitions = make([]flat.Transition, len(n.Transitions))
	for t, tr := range n.Transitions {
		s.Transitions[t] = flat.Transition{Level: tr.Level, Under: tr.Under}
		if !s.never[t] {
			s.Transitions[t].Effects = tr.Effects
			s.Transitions[t].Tests = slices.DeleteFunc(slices.Clone(tr.Tests), func(test flat.Test) bool {
				return !rises[test.Place] && !falls[test.Place]
			})
		}
	}
	return s
}

// tame reports whether every number in the net is small enough to be added up.
func (s *subject) tame() bool {
	return !slices.ContainsFunc(s.Transitions, func(t flat.Transition) bool {
		return slices.ContainsFunc(t.Tests, func(t flat.Test) bool { return t.Min > mostTokens }) ||
			slices.ContainsFunc(t.Effects, func(e flat.Effect) bool { return e.Delta > mostTokens })
	})
}
