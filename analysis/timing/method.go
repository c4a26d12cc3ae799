// Package timing gives exact answers about nets with clocks. It tells which
// method fits a net, and converts between kinds of clocks. The methods are in
// the packages below: classes for firing intervals, markov for exponential
// rates, and periodic for fixed delays.
package timing

import (
	"fmt"
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A Method is an exact way to study a net with clocks.
type Method uint8

// The methods.
const (
	Classes  Method = iota + 1 // intervals and constant enabling times
	Markov                     // exponential rates and immediate transitions
	Periodic                   // delays, durations, constant enabling times and immediate transitions
)

func (m Method) String() string {
	return [...]string{"none", words.Say("state classes").String(), words.Say("Markov chain").String(), words.Say("periodic regime").String()}[m]
}

// A feature is one clock of a net.
type feature struct {
	place, transition int // one is -1
	what              string
	methods           []Method // those that handle it
}

func features(n *flat.Net) ([]feature, error) {
	clocks, err := n.Clocks()
	if err != nil {
		return nil, err
	}
	var list []feature
	for p, delay := range clocks.Delays {
		if delay != nil && delay.Sign() > 0 {
			list = append(list, feature{p, -1, "a delay", []Method{Periodic}})
		}
	}
	for t, c := range clocks.Transitions {
		add := func(what string, methods ...Method) { list = append(list, feature{-1, t, what, methods}) }
		if drawn, _ := model.Get[model.Transition](n.Drawn, n.Transitions[t].Origin); drawn.When != nil || drawn.On != nil {
			add(words.Say("a condition on signals").String())
		}
		if c.Duration != nil {
			add("a duration", Periodic)
		}
		switch i := c.Interval; {
		case i != nil && i.High != nil && i.Low.Cmp(i.High) == 0:
			add(words.Say("a fixed time").String(), Classes, Periodic)
		case i != nil:
			add(words.Say("an interval").String(), Classes)
		case c.Rate != nil || c.After != nil && c.After.Law == "exponential":
			add("a rate", Markov)
		case c.After != nil && c.After.Law == "constant":
			add(words.Say("a fixed time").String(), Periodic, Classes)
		case c.After != nil:
			add(words.Say("a random time (%s)", c.After.Law).String())
		}
	}
	return list, nil
}

func (f feature) clause(n *flat.Net) string {
	if f.place >= 0 {
		return words.Say("%s has %s", n.Places[f.place].Name, f.what).String()
	}
	return words.Say("%s has %s", n.Transitions[f.transition].Name, f.what).String()
}

func misfit(reason string, culprits ...feature) *Obstacle {
	o := &Obstacle{Kind: Misfit, Reason: reason}
	for _, f := range culprits {
		if f.place >= 0 {
			o.Places = append(o.Places, f.place)
		} else if !slices.Contains(o.Transitions, f.transition) {
			o.Transitions = append(o.Transitions, f.transition)
		}
	}
	return o
}

const noClocks = "The net has no clocks. Give it delays, intervals or rates."

// Check returns nil if m handles every clock of n. Otherwise it returns an
// [*Obstacle] that names a clock that it does not, and says what to do instead.
// A net without clocks has state classes, and nothing else.
func (m Method) Check(n *flat.Net) error {
	list, err := features(n)
	if err != nil {
		return err
	}
	if m != Classes && !n.Drawn.Timed() {
		return misfit(noClocks)
	}
	at := slices.IndexFunc(list, func(f feature) bool { return !slices.Contains(f.methods, m) })
	if at < 0 {
		return nil
	}
	advice := words.Say("Simulate the net instead.").String()
	if other := common(list); other != 0 {
		advice = words.Say("Use the %s, or simulate.", other).String()
	}
	needs := [...]string{Classes: words.Say("State classes need intervals").String(), Markov: words.Say("A Markov chain needs rates").String(), Periodic: words.Say("A periodic regime needs fixed times").String()}[m]
	return misfit(words.Say("%s, and %s. %s", needs, list[at].clause(n), advice).String(), list[at])
}

// common returns the first method that handles all the features, or 0.
func common(list []feature) Method {
	if len(list) == 0 {
		return Markov
	}
	for _, m := range list[0].methods {
		if !slices.ContainsFunc(list, func(f feature) bool { return !slices.Contains(f.methods, m) }) {
			return m
		}
	}
	return 0
}

// Choose returns the method that suits the clocks of n best; others may pass
// [Method.Check] too. If none fits, the [*Obstacle] offers simulation.
func Choose(n *flat.Net) (Method, error) {
	list, err := features(n)
	if err != nil {
		return 0, err
	}
	if !n.Drawn.Timed() {
		return 0, misfit(noClocks)
	}
	if m := common(list); m != 0 {
		return m, nil
	}
	const none = "No exact method fits: %s. Simulate the net instead."
	strictest := slices.MinFunc(list, func(a, b feature) int { return len(a.methods) - len(b.methods) })
	if len(strictest.methods) == 0 {
		return 0, misfit(fmt.Sprintf(none, strictest.clause(n)), strictest)
	}
	other := list[slices.IndexFunc(list, func(f feature) bool { return !slices.Contains(f.methods, strictest.methods[0]) })]
	return 0, misfit(fmt.Sprintf(none, strictest.clause(n)+" and "+other.clause(n)), strictest, other)
}
