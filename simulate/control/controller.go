// Package control compiles a net with inputs and outputs to a [Controller], and
// runs it on a [Machine].
//
// Inputs start at 0, and the net settles once at time 0. A reaction samples the
// inputs and events, then takes steps until none fires; it takes no time. In a
// step a transition is a candidate if
//
//   - it is ready in the step's starting marking, which is all that read arcs,
//     inhibitors and conditions look at;
//   - its When holds;
//   - it has no On, or this is the first step and its On holds;
//   - it has no timer, or its timer is due.
//
// Candidates are served in [Controller.Order], and each fires once unless one of
// its Claims fails. Priorities do nothing else. Actions read the values from the
// start of the step; of two on one variable, the one served first counts. Outputs
// come from the stable marking.
//
// A timer runs while its transition is ready, whatever its condition, and is due
// once it has run for its delay. It restarts when the transition fires or is not
// ready, even in the instant between a step's taking and giving. When a timer
// falls due between two samples, the controller reacts then, with its inputs as
// they were. One that falls due at the time of a sample counts in that reaction.
package control

import (
	"math/big"
	"slices"

	"github.com/jeton/jeton/model/flat"
)

// MaxTokens is the most that a place of a controller may hold.
const MaxTokens = 1_000_000_000

// A Controller is a flat net with its signals numbered in the order of
// declaration. It is immutable, and safe to share between goroutines.
type Controller struct {
	Net            *flat.Net
	Inputs, Events []string
	Outputs        []Output
	Variables      []Variable
	Rules          []Rule // by transition
	Timers         []Timer
	// Order lists all transitions as they are served: rivals by priority, then as
	// declared. Where pairs of priorities make that circular, priority wins.
	Order []int

	// What the user declared. None of it changes how a Machine reacts.
	Never     []*Term // conditions on inputs that no sample meets
	Exclusive [][]int // sets of outputs of which at most one should be on
	Known     []*Term // by place: what holds of the inputs while it is marked, or nil
	Scenarios []Scenario

	names  map[string]*Term
	plenty []int64 // by place: the tokens past which more change nothing
}

// An Output is on while any of its drivers is.
type Output struct {
	Name    string
	Drivers []Driver
}

// A Driver is on while its place is marked and If holds.
type Driver struct {
	Place int
	If    *Term // nil for always
}

// A Variable is a whole number. It starts at 0, or at Low if 0 is out of range.
type Variable struct {
	Name               string
	Low, High, Initial int64
}

// A Rule is what a controller adds to a transition.
type Rule struct {
	When    *Term // on levels; nil for always
	On      *Term // nil for none; it cannot hold without an event or a changed input
	Timer   int   // in Timers; -1 for none
	Actions []Action
	Claims  []Claim
}

// An Action assigns a variable. A rule has at most one for each.
type Action struct {
	Variable int
	Value    *Term // a number
}

// A Timer holds its transition back for a positive delay.
type Timer struct {
	Transition int
	Delay      *big.Rat
}

// A Claim is a need for tokens, or for room under a capacity, that transitions
// served earlier have too. It fails if Amount and the shares of those that fire
// exceed the tokens, or the room, that the place has at the start of the step.
type Claim struct {
	Place   int
	Room    bool
	Amount  int64
	Earlier []Share // never empty
}

// A Share is what one transition claims of a place.
type Share struct {
	Transition int
	Amount     int64
}

// Denied returns the first claim of t that fails in m, or nil, given by transition
// which of those served earlier fire.
func (c *Controller) Denied(m flat.Marking, fires []bool, t int) *Claim {
	for i := range c.Rules[t].Claims {
		claim := &c.Rules[t].Claims[i]
		left := m[claim.Place]
		if claim.Room {
			left = c.Net.Places[claim.Place].Capacity - left
		}
		for _, share := range claim.Earlier {
			if fires[share.Transition] {
				left -= share.Amount
			}
		}
		if left < claim.Amount {
			return claim
		}
	}
	return nil
}

// Move returns the marking after a step, and the timers that do not run on through
// it. It fails with a [*Fault] if a place would pass [MaxTokens].
func (c *Controller) Move(m flat.Marking, step []int) (next flat.Marking, broken []int, err error) {
	next = slices.Clone(m)
	for _, t := range step {
		for _, arc := range c.Net.Transitions[t].Takes {
			next[arc.Place] -= arc.Weight
		}
	}
	var between flat.Marking
	if len(c.Timers) > 0 {
		between = slices.Clone(next)
	}
	for _, t := range step {
		for _, arc := range c.Net.Transitions[t].Gives {
			if next[arc.Place] += arc.Weight; next[arc.Place] > MaxTokens {
				return nil, nil, c.overflow(t, arc.Place)
			}
		}
	}
	for i, timer := range c.Timers {
		t := &c.Net.Transitions[timer.Transition]
		short := func(test flat.Test) bool { return between[test.Place] < test.Min }
		if !t.Ready(m) || !t.Ready(next) || slices.Contains(step, timer.Transition) || slices.ContainsFunc(t.Tests, short) {
			broken = append(broken, i)
		}
	}
	return next, broken, nil
}

// Grown returns the places that gained tokens between two markings, if the steps
// that led from one to the other would, with all else equal, repeat for ever. That
// is so if no place lost any, and those that gained never had so few that more
// could matter. least holds the fewest tokens that each place had on the way.
func (c *Controller) Grown(from, to, least flat.Marking) (places []int) {
	for p := range from {
		switch {
		case to[p] == from[p]:
		case to[p] < from[p] || least[p] < c.plenty[p]:
			return nil
		default:
			places = append(places, p)
		}
	}
	return places
}

func (c *Controller) initialValues() []int64 {
	values := make([]int64, len(c.Variables))
	for i, v := range c.Variables {
		values[i] = v.Initial
	}
	return values
}

// On reports whether the output is on in a stable state.
func (o Output) On(s *State) bool {
	return slices.ContainsFunc(o.Drivers, func(d Driver) bool { return s.Marking[d.Place] > 0 && d.If.Holds(s) })
}
