package control

import (
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/control/internal/explore"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// checkFutures gives the verdicts on what can always happen again.
func (k *checker) checkFutures() {
	if k.Settles.Answer == analysis.No || k.InRange.Answer == analysis.No {
		for _, v := range []*Verdict{&k.DeadlockFree, &k.Live, &k.Reversible} {
			if v.Answer == analysis.Unknown {
				v.Method, v.Reason = byStates, words.Say("Some reactions fail; mend those first.")
			}
		}
		return
	}
	fires := explore.Goal{Edge: func(e *explore.Edge) bool { return e.Steps != nil }}
	if k.always(&k.DeadlockFree, fires, words.Say("nothing fires again"), nil) {
		k.DeadlockFree.grant(byStates, words.Say("Some inputs always make it move on."))
	}
	home := k.g.Nodes[0].Parts[0]
	back := explore.Goal{Node: func(n *explore.Node) bool {
		return slices.Equal(n.Parts[0].Marking, home.Marking) && slices.Equal(n.Parts[0].Values, home.Values)
	}}
	if k.always(&k.Reversible, back, words.Say("no inputs lead back to %s", describe(k.c, home.Marking, home.Values)), nil) {
		k.Reversible.grant(byStates, words.Say("Some inputs always lead back to the start."))
	}
	live := true
	for _, f := range k.families {
		if len(f.Members) == 0 {
			continue // checkBindings has reported it
		}
		member := func(t int) bool { _, ok := slices.BinarySearch(f.Members, t); return ok }
		again := explore.Goal{Edge: func(e *explore.Edge) bool {
			return slices.ContainsFunc(e.Steps, func(step []int) bool { return slices.ContainsFunc(step, member) })
		}}
		live = len(k.Live.Findings) < maxFindings && k.always(&k.Live, again, words.Say("%s never fires again", f.Name), f.Members) && live
	}
	if live {
		k.Live.grant(byStates, words.Say("Every transition can always fire again."))
	}
}

// always reports whether the goal is proven to stay within reach. Otherwise it gives
// v a finding, or the reason why there is no answer.
func (k *checker) always(v *Verdict, goal explore.Goal, clause words.Text, transitions []int) bool {
	at, node := k.g.Stranded(goal, false)
	if node < 0 {
		return true
	}
	if len(k.c.Timers) > 1 {
		at, node = k.g.Stranded(goal, true)
	}
	if node < 0 {
		if v.Answer == analysis.Unknown {
			v.Method, v.Reason = byStates, words.Say("It hangs on which of several timers falls due first.")
		}
		return false
	}
	part := k.g.Nodes[node].Parts[0]
	f := Finding{Reason: words.Say("From %s, %s.", describe(k.c, part.Marking, part.Values), clause), Transitions: transitions, Scenario: k.g.Scenario(at)}
	for p, tokens := range part.Marking {
		if tokens > 0 {
			f.Places = append(f.Places, p)
		}
	}
	v.add(byStates, f)
	return false
}

// checkGrowth looks for rows that fill a place without end, each time that the tokens
// added to a place have doubled. The proof is a run of the simulator.
func (k *checker) checkGrowth(at explore.Moment, m []int64) {
	gain := int64(0)
	for p, tokens := range m {
		if k.Bounds[p] == flat.Unlimited {
			gain = max(gain, tokens-k.c.Net.Initial[p])
		}
	}
	if gain < k.suspicion || k.Bounded.Answer != analysis.Unknown {
		return
	}
	k.suspicion = gain + gain/4 + 1
	s := k.g.Scenario(at)
	if from, to, places := k.pump(*s); places != nil {
		s.Rows = s.Rows[:to]
		reason := words.Say("Repeating %s fills %s without end.", words.Count(to-from, "reaction"), words.List(k.c.Net.PlaceNames(places)))
		k.Bounded.add(byStates, Finding{Reason: reason, Places: places, Scenario: s, Repeat: to - from})
		k.g.Limit = min(k.g.Limit, k.g.Size+20_000) // a little further, for other findings
	}
}
