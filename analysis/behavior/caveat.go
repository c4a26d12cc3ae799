package behavior

import (
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
)

// Caveat says what the results are worth for a timed net or a controller. It is empty
// for other nets.
//
// Clocks and signals mostly just rule firings out. But tokens under way in a duration
// are in no place, so an inhibitor misses them; and transitions that fire in one step
// all see the starting marking, though each may spoil another's test.
func Caveat(n *flat.Net) string {
	const rest = " carry over; liveness and the other verdicts may not."
	lasts := func(t int) bool {
		drawn, _ := model.Get[model.Transition](n.Drawn, n.Transitions[t].Origin)
		return drawn.Duration != nil
	}
	start := "Checked without clocks and priorities. "
	if n.Drawn.Controller() {
		start = "Checked without signals, timers and priorities. "
	} else if !n.Drawn.Timed() {
		return ""
	}
	durations := false
	for t, tr := range n.Transitions {
		durations = durations || lasts(t)
		other := func(u int) bool { return u != t && n.Drawn.Controller() }
		for _, a := range tr.Inhibitors {
			if place := &n.Places[a.Place]; slices.ContainsFunc(place.Producers, lasts) {
				return start + "No verdict need carry over, as an inhibitor on " + place.Name + " misses the tokens under way to it."
			} else if slices.ContainsFunc(place.Producers, other) {
				return start + "No verdict need carry over, as one step can both test and fill " + place.Name + "."
			}
		}
		for _, a := range tr.Reads {
			if place := &n.Places[a.Place]; slices.ContainsFunc(place.Consumers, other) {
				return start + "No verdict need carry over, as one step can both read and empty " + place.Name + "."
			}
		}
	}
	if durations {
		return start + "Bounds and dead transitions" + rest
	}
	return start + "Bounds, dead transitions and markings out of reach" + rest
}
