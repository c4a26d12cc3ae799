package behavior

import (
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Caveat says what the results are worth for a timed net or a controller. It is empty
// for other nets.
//
// Clocks and signals mostly just rule firings out. But tokens under way in a duration
// are in no place, so an inhibitor misses them; and transitions that fire in one step
// all see the starting marking, though each may spoil another's test.
func Caveat(n *flat.Net) words.Text {
	switch {
	case n.Drawn.Controller():
		return words.Join(" ", words.Say("Checked without signals, timers and priorities."), carriedOver(n))
	case n.Drawn.Timed():
		return words.Join(" ", words.Say("Checked without clocks and priorities."), carriedOver(n))
	}
	return words.Text{}
}

func carriedOver(n *flat.Net) words.Text {
	lasts := func(t int) bool {
		drawn, _ := model.Get[model.Transition](n.Drawn, n.Transitions[t].Origin)
		return drawn.Duration != nil
	}
	durations := false
	for t, tr := range n.Transitions {
		durations = durations || lasts(t)
		other := func(u int) bool { return u != t && n.Drawn.Controller() }
		for _, a := range tr.Inhibitors {
			if place := &n.Places[a.Place]; slices.ContainsFunc(place.Producers, lasts) {
				return words.Say("No verdict need carry over, as an inhibitor on %s misses the tokens under way to it.", place.Name)
			} else if slices.ContainsFunc(place.Producers, other) {
				return words.Say("No verdict need carry over, as one step can both test and fill %s.", place.Name)
			}
		}
		for _, a := range tr.Reads {
			if place := &n.Places[a.Place]; slices.ContainsFunc(place.Consumers, other) {
				return words.Say("No verdict need carry over, as one step can both read and empty %s.", place.Name)
			}
		}
	}
	if durations {
		return words.Say("Bounds and dead transitions carry over; liveness and the other verdicts may not.")
	}
	return words.Say("Bounds, dead transitions and markings out of reach carry over; liveness and the other verdicts may not.")
}
