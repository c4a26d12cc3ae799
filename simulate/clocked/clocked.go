// Package clocked runs a net in time: step by step for the window ([Run]), and in
// batches that give performance figures with confidence intervals ([Batch], [Sweep]).
//
// It is one discrete-event simulator for any mix of delays, durations, intervals,
// rates and distributions. At each instant, first the delays and durations that are
// due end; then immediate transitions fire, by priority and then at random by
// weight; then, in the same way, one timed transition that is due, and so on.
// Delays and bounds are exact, and a seed fixes a run on every platform.
// docs/reference/time.md gives the rules in full.
package clocked

import (
	"errors"

	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked/internal/engine"
)

// A Policy says when a transition with an interval fires, unless the user does.
// It keeps a thousandth of the interval, or of a unit if that is less, from an open
// bound.
type Policy uint8

// The policies.
const (
	// Random draws uniformly. With no upper bound, it adds an exponential time of
	// mean 1 to the lower one.
	Random = Policy(engine.Random)
	// Earliest fires at the lower bound.
	Earliest = Policy(engine.Earliest)
	// Latest fires at the upper bound, and never if there is none.
	Latest = Policy(engine.Latest)
)

// Phrase returns "random", "earliest" or "latest".
func (p Policy) Phrase() words.Phrase {
	return [...]words.Phrase{Random: "random##policy", Earliest: "earliest", Latest: "latest"}[p]
}

func (p Policy) String() string { return p.Phrase().String() }

// Culprits returns the nodes that an error of this package blames, if any: those
// of a loop in zero time, of a rate or weight that turned negative, or of an overflow.
func Culprits(err error) (places, transitions []int) {
	if fault, ok := errors.AsType[*engine.Fault](err); ok {
		return fault.Places, fault.Transitions
	}
	return nil, nil
}
