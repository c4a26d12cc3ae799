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
func Caveat(n *flat.Net) string {
	const rest = " carry over; liveness and the other verdicts may not."
	lasts := func(t int) bool {
		drawn, _ := model.Get[model.Transition](n.Drawn, n.Transitions[t].Origin)
		return drawn.Duration != nil
	}
	start := words.Say("Checked without clocks and priorities. ").String()
	if n.Drawn.Controller() {
		start = words.Say("Checked without signals, timers and priorities. ").String()
	} else if !n.Drawn.Timed() {
		return ""
	}
	durations := false
	for t, tr := range n.Transitions {
		durations = durations || lasts(t)
		other := func(u int) bool { return u != t && n.Drawn.Controller() }
		for _, a := range tr.Inhibitors {
			if place := &n.Places[a.Place]; slices.ContainsFunc(place.Producers, lasts) {
				return words.Say("%sNo verdict need carry over, as an inhibitor on %s misses the tokens under way to it.", start, place.Name).String()
			} else if slices.ContainsFunc(place.Producers, other) {
				return words.Say("%sNo verdict need carry over, as one step can both test and fill %s.", start, place.Name).String()
			}
		}
		for _, a := range tr.Reads {
			if place := &n.Places[a.Place]; slices.ContainsFunc(place.Consumers, other) {
				return words.Say("%sNo verdict need carry over, as one step can both read and empty %s.", start, place.Name).String()
			}
		}
	}
	if durations {
		return words.Say("%sBounds and dead transitions%s", start, rest).String()
	}
	return words.Say("%sBounds, dead transitions and markings out of reach%s", start, rest).String()
}
