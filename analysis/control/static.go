package control

import (
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// The checks of this file need no exploration, and so hold for controllers of any size.

func (k *checker) checkSignals() {
	read := map[control.Op]map[int]bool{control.Input: {}, control.Event: {}, control.Value: {}}
	for term := range k.c.Terms() {
		for leaf := range term.Leaves() {
			if indexes, ok := read[leaf.Op]; ok {
				indexes[leaf.Index] = true
			}
		}
	}
	unless := func(used bool, p words.Phrase, name string) {
		if !used {
			k.SignalsUsed.add(byConditions, Finding{Reason: words.Say(p, name)})
		}
	}
	for i, name := range k.c.Inputs {
		unless(read[control.Input][i], "Nothing reads the input %s.", name)
	}
	for i, name := range k.c.Events {
		unless(read[control.Event][i], "Nothing waits for the event %s.", name)
	}
	for _, output := range k.c.Outputs {
		unless(output.Drivers != nil, "No place sets the output %s.", output.Name)
	}
	for i, variable := range k.c.Variables {
		unless(read[control.Value][i], "Nothing reads the variable %s.", variable.Name)
	}
	k.SignalsUsed.grant(byConditions, words.Say("Every signal is used."))
	if len(k.c.Variables) == 0 {
		k.InRange.grant(byConditions, words.Say("There are no variables."))
		k.SingleAction.grant(byConditions, words.Say("There are no variables."))
	}
	if len(k.c.Exclusive) == 0 {
		k.Exclusive.grant(byConditions, words.Say("No outputs are declared exclusive."))
	}
}

func (k *checker) checkScenarios() {
	for i, s := range k.c.Scenarios {
		result, err := k.c.Play(k.ctx, s, nil)
		switch {
		case k.ctx.Err() != nil:
			k.Scenarios.Method, k.Scenarios.Reason = bySimulation, words.Sentence(analysis.Stopped(k.ctx.Err()))
			return
		case len(result.Mismatches) > 0:
			s.Rows = s.Rows[:result.Mismatches[0].Row+1]
			k.Scenarios.add(bySimulation, Finding{Reason: words.Say("%s fails. %s", s.Name, result.Mismatches[0].Reason), Scenario: &s})
		case err != nil:
			k.Scenarios.add(bySimulation, Finding{Reason: words.Say("%s fails. %s", s.Name, words.Sentence(words.Of(err))), Scenario: &k.c.Scenarios[i]})
		}
	}
	if len(k.c.Scenarios) == 0 {
		k.Scenarios.grant(bySimulation, words.Say("No scenarios are saved."))
	}
	k.Scenarios.grant(bySimulation, words.Say("The outputs are as expected in %s.", words.Count(len(k.c.Scenarios), "scenario")))
}

// checkStructure takes bounds from capacities and from weighted sums that no firing
// raises. Those that rest on inhibitor arcs are of no use here: transitions that
// fire together can pass them.
func (k *checker) checkStructure(budget analysis.Budget) {
	n, most := k.c.Net, int64(0)
	structural := linear.StructuralBounds(k.ctx, n.Underlying(), budget)
	for p, place := range n.Places {
		bound, sum, own := place.Capacity, new(big.Int), new(big.Int)
		proof := structural.Proof(p)
		for _, term := range proof {
			if sum.Add(sum, new(big.Int).Mul(term.Value, big.NewInt(n.Initial[term.Node]))); term.Node == p {
				own = term.Value
			}
		}
		if own.Sign() > 0 && !slices.ContainsFunc(proof, func(t analysis.Term) bool { return t.Value.Sign() < 0 }) && sum.Quo(sum, own).IsInt64() {
			bound = min(bound, sum.Int64())
		}
		k.Bounds, most = append(k.Bounds, bound), max(most, bound)
	}
	if most != flat.Unlimited {
		k.Bounded.grant(byInvariants, words.Say("No place ever holds more than %s.", words.Count(most, "token")))
	}
	if most <= 1 {
		k.Safe.grant(byInvariants, words.Say("No place ever holds two tokens."))
	}
}

func (k *checker) checkConditions() {
	samples := k.g.Or(k.g.Allowed(), k.g.Quiet())
	possible := func(t int) bool { return k.g.Possible(samples, k.c.Rules[t].When, k.c.Rules[t].On) }
	for i, f := range k.families {
		if len(f.Members) > 0 && !slices.ContainsFunc(f.Members, possible) && k.first(&k.Satisfiable, i, -1) {
			k.Satisfiable.add(byConditions, Finding{Reason: words.Say("The condition of %s can never hold.", f.Name), Transitions: f.Members})
		}
	}
	k.checkDrivers(byConditions, func(int, int) bool { return true }, func(o, d int) bool { return k.g.Possible(samples, k.c.Outputs[o].Drivers[d].If) })
	for t, rule := range k.c.Rules {
		for _, claim := range rule.Claims {
			for _, share := range claim.Earlier {
				rival := k.c.Rules[share.Transition]
				if !k.c.Net.Outranks(share.Transition, t) && k.g.Possible(samples, rule.When, rule.On, rival.When, rival.On) {
					return
				}
			}
		}
	}
	k.Deterministic.grant(byConditions, words.Say("Conditions or priorities settle every rivalry."))
}
