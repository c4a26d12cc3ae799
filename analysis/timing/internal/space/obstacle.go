package space

import (
	"fmt"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Timeless reports transitions that, after the witness, fire forever without
// letting time pass. It sorts them in place, and they may repeat.
func Timeless(n *flat.Net, transitions, witness []int) *timing.Obstacle {
	slices.Sort(transitions)
	transitions = slices.Compact(transitions)
	verb := "fire"
	if len(transitions) == 1 {
		verb = "fires"
	}
	return &timing.Obstacle{
		Kind:     timing.Fault,
		Reason:   fmt.Sprintf("Time stops: %s %s forever in zero time.", words.List(n.TransitionNames(transitions)), verb),
		Evidence: analysis.Evidence{Witness: witness, Transitions: transitions},
	}
}

// Unbounded reports what [Growth.Find] found.
func Unbounded(n *flat.Net, places, witness, loop []int) *timing.Obstacle {
	return &timing.Obstacle{
		Kind:     timing.Unbounded,
		Reason:   fmt.Sprintf("Tokens can pile up in %s without end. Set a capacity, or simulate.", words.List(n.PlaceNames(places))),
		Evidence: analysis.Evidence{Witness: witness, Loop: loop, Places: places},
	}
}

// Unsound reports that the rate or the weight of t, as what says, has a value in m that it must not have.
func Unsound(n *flat.Net, t int, m flat.Marking, what string, value float64) *timing.Obstacle {
	flaw := fmt.Sprintf("negative (%.6g)", value)
	if !(value < 0) {
		flaw = "not a finite number"
	}
	return &timing.Obstacle{
		Kind:     timing.Fault,
		Reason:   fmt.Sprintf("The %s of %s is %s in the marking %s.", what, n.Transitions[t].Name, flaw, timing.MarkingText(n, m)),
		Evidence: analysis.Evidence{Transitions: []int{t}},
	}
}
