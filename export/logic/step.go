package logic

import (
	"slices"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/simulate/control"
)

// A step builds the equations of one step of a controller, from what a target calls
// its signals. They hold for markings within the bounds.
type step struct {
	c      *control.Controller
	bounds []int64

	first                    *formula // this is the first step of a reaction
	inputs, previous, events []*formula
	tokens, values           []*formula // numbers
	fires, due               []*formula // by transition, and by timer
}

func (s *step) term(t *control.Term) *formula {
	if t == nil {
		return truth(true)
	}
	switch t.Op {
	case control.Truth:
		return truth(t.Value != 0)
	case control.Number:
		return number(t.Value)
	case control.Input:
		return s.inputs[t.Index]
	case control.Previous:
		return s.previous[t.Index]
	case control.Event:
		return s.events[t.Index]
	case control.Value:
		return s.values[t.Index]
	case control.Tokens:
		return s.tokens[t.Index]
	case control.Not:
		return not(s.term(t.Args[0]))
	case control.Bit:
		return bit(s.term(t.Args[0]))
	}
	a, b := s.term(t.Args[0]), s.term(t.Args[1])
	switch {
	case t.Op == control.And:
		return and(a, b)
	case t.Op == control.Or:
		return or(a, b)
	case t.IsTruth():
		return compare(t.Op, a, b)
	}
	return compute(t.Op, a, b)
}

func (s *step) marked(p int) *formula { return compare(control.Greater, s.tokens[p], number(0)) }

func (s *step) passes(test flat.Test) *formula {
	tokens := s.tokens[test.Place]
	return and(compare(control.GreaterEqual, tokens, number(test.Min)), compare(control.LessEqual, tokens, number(test.Max)))
}

// ready says that the marking passes the tests of t.
func (s *step) ready(t int) *formula {
	var tests []*formula
	for _, test := range s.c.Net.Transitions[t].Tests {
		tests = append(tests, s.passes(test))
	}
	return and(tests...)
}

// allowed says that t fires, given that it is ready.
func (s *step) allowed(t int) *formula {
	rule := s.c.Rules[t]
	needs := []*formula{s.term(rule.When)}
	if rule.On != nil {
		needs = append(needs, s.first, s.term(rule.On))
	}
	if rule.Timer >= 0 {
		needs = append(needs, s.due[rule.Timer])
	}
	for _, claim := range rule.Claims {
		needs = append(needs, s.granted(claim))
	}
	return and(needs...)
}

// fire is the equation of s.fires[t]. It reads those of transitions served earlier.
func (s *step) fire(t int) *formula {
	if ready := s.ready(t); !ready.is(false) {
		return and(ready, s.allowed(t))
	}
	return truth(false)
}

// granted says that the rivals which fire leave enough for a claim.
func (s *step) granted(claim control.Claim) *formula {
	most := s.bounds[claim.Place]
	if claim.Room {
		most = s.c.Net.Places[claim.Place].Capacity
	}
	var needs []*formula
	wanted := number(claim.Amount)
	for _, share := range claim.Earlier {
		if claim.Amount+share.Amount > most {
			needs = append(needs, not(s.fires[share.Transition]))
		} else if s.possible(share.Transition) {
			wanted = plus(wanted, share.Amount, bit(s.fires[share.Transition]))
		}
	}
	switch {
	case wanted.op == control.Number:
	case claim.Room:
		needs = append(needs, compare(control.LessEqual, plus(wanted, 1, s.tokens[claim.Place]), number(most)))
	default:
		needs = append(needs, compare(control.GreaterEqual, s.tokens[claim.Place], wanted))
	}
	return and(needs...)
}

// possible reports whether t can fire without taking a place out of its bounds.
func (s *step) possible(t int) bool {
	transition := &s.c.Net.Transitions[t]
	return !slices.ContainsFunc(transition.Tests, func(test flat.Test) bool { return test.Min > min(s.bounds[test.Place], test.Max) }) &&
		!slices.ContainsFunc(transition.Gives, func(arc flat.Arc) bool { return arc.Weight > s.bounds[arc.Place] })
}

// A change is what one transition adds to a place.
type change struct {
	transition int
	delta      int64
}

// changes lists, by place, the effects of the transitions that can fire.
func (s *step) changes() [][]change {
	list := make([][]change, len(s.bounds))
	for t, transition := range s.c.Net.Transitions {
		if s.possible(t) {
			for _, effect := range transition.Effects {
				list[effect.Place] = append(list[effect.Place], change{t, effect.Delta})
			}
		}
	}
	return list
}

// next is what a place holds after the step: a truth value if it is safe.
func (s *step) next(p int, changes []change) *formula {
	if s.bounds[p] > 1 {
		sum := s.tokens[p]
		for _, c := range changes {
			sum = plus(sum, c.delta, bit(s.fires[c.transition]))
		}
		return sum
	}
	var arrives []*formula
	stays := []*formula{s.marked(p)}
	for _, c := range changes {
		if c.delta > 0 {
			arrives = append(arrives, s.fires[c.transition])
		} else {
			stays = append(stays, not(s.fires[c.transition]))
		}
	}
	return or(append(arrives, and(stays...))...)
}

// restart says that the timer of t starts anew: t is not ready, fires, or is short of
// tokens once the step has taken its own.
func (s *step) restart(t int) *formula {
	causes := []*formula{not(s.ready(t)), s.fires[t]}
	for _, test := range s.c.Net.Transitions[t].Tests {
		if test.Min == 0 {
			continue
		}
		needed := number(test.Min)
		for _, u := range s.c.Net.Places[test.Place].Consumers {
			takes := s.c.Net.Transitions[u].Takes
			weight := takes[slices.IndexFunc(takes, func(a flat.Arc) bool { return a.Place == test.Place })].Weight
			if u == t || !s.possible(u) {
				continue
			} else if test.Min+weight > s.bounds[test.Place] {
				causes = append(causes, s.fires[u])
			} else {
				needed = plus(needed, weight, bit(s.fires[u]))
			}
		}
		if needed.op != control.Number {
			causes = append(causes, compare(control.Less, s.tokens[test.Place], needed))
		}
	}
	return or(causes...)
}

func (s *step) output(drivers []control.Driver) *formula {
	var on []*formula
	for _, driver := range drivers {
		on = append(on, and(s.marked(driver.Place), s.term(driver.If)))
	}
	return or(on...)
}
