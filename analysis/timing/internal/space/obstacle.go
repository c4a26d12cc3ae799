package space

import (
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
		Reason:   words.Say("Time stops: %s %s forever in zero time.", words.List(n.TransitionNames(transitions)), verb).String(),
		Evidence: analysis.Evidence{Witness: witness, Transitions: transitions},
	}
}

// Unbounded reports what [Growth.Find] found.
func Unbounded(n *flat.Net, places, witness, loop []int) *timing.Obstacle {
	return &timing.Obstacle{
		Kind:     timing.Unbounded,
		Reason:   words.Say("Tokens can pile up in %s without end. Set a capacity, or simulate.", words.List(n.PlaceNames(places))).String(),
		Evidence: analysis.Evidence{Witness: witness, Loop: loop, Places: places},
	}
}

// Unsound reports that the rate or the weight of t, as what says, has a value in m that it must not have.
func Unsound(n *flat.Net, t int, m flat.Marking, what string, value float64) *timing.Obstacle {
	flaw := words.Say("negative (%.6g)", value).String()
	if !(value < 0) {
		flaw = words.Say("not a finite number").String()
	}
	return &timing.Obstacle{
		Kind:     timing.Fault,
		Reason:   words.Say("The %s of %s is %s in the marking %s.", what, n.Transitions[t].Name, flaw, timing.MarkingText(n, m)).String(),
		Evidence: analysis.Evidence{Transitions: []int{t}},
	}
}
