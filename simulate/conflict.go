package simulate

import (
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Obstacle says why t cannot fire in m, as in "needs 3 in Stock, has 1". It
// is empty if t can.
func Obstacle(n *flat.Net, m flat.Marking, t int) words.Text {
	var reasons []words.Text
	tr := &n.Transitions[t]
	for _, test := range tr.Tests {
		place, has := &n.Places[test.Place], m[test.Place]
		inhibitor := slices.IndexFunc(tr.Inhibitors, func(a flat.Arc) bool { return a.Place == test.Place && has >= a.Weight })
		switch {
		case has < test.Min:
			reasons = append(reasons, words.Plural(test.Min, "needs %d in %s, has %d##one", "needs %d in %s, has %d", test.Min, place.Name, has))
		case inhibitor >= 0 && tr.Inhibitors[inhibitor].Weight == 1:
			reasons = append(reasons, words.Say("needs %s empty, has %d", place.Name, has))
		case inhibitor >= 0:
			reasons = append(reasons, words.Say("needs fewer than %d in %s, has %d", tr.Inhibitors[inhibitor].Weight, place.Name, has))
		case has > test.Max:
			reasons = append(reasons, words.Say("would put %d in %s, above its capacity of %d", has+claimsOf(tr)[test.Place].delta, place.Name, place.Capacity))
		}
	}
	if len(reasons) > 3 {
		reasons = append(reasons[:3], words.Say("and more"))
	}
	if reasons != nil {
		return words.Join("; ", reasons...)
	}
	var above []int
	for u := range n.Transitions {
		if n.Outranks(u, t) && n.Transitions[u].Ready(m) {
			above = append(above, u)
		}
	}
	if above == nil {
		return words.Text{}
	}
	return words.Say("must give way to %s, of higher priority", words.List(n.TransitionNames(above)))
}

// A gathering builds a step whose transitions do not get in one another's way:
// each has tokens of its own to take, and passes its tests whichever of the
// others fire before it. Priorities count only in the starting marking.
type gathering struct {
	net     *flat.Net
	marking flat.Marking
	claims  map[int][]claim // by place
}

// A claim is what one transition asks of a place and does to it.
type claim struct{ min, max, takes, delta int64 }

func newGathering(n *flat.Net, m flat.Marking) *gathering {
	return &gathering{n, m, map[int][]claim{}}
}

func claimsOf(t *flat.Transition) map[int]claim {
	claims := map[int]claim{}
	for _, e := range t.Effects {
		claims[e.Place] = claim{max: flat.Unlimited, delta: e.Delta}
	}
	for _, test := range t.Tests {
		claims[test.Place] = claim{min: test.Min, max: test.Max, delta: claims[test.Place].delta}
	}
	for _, a := range t.Takes {
		c := claims[a.Place]
		c.takes = a.Weight
		claims[a.Place] = c
	}
	return claims
}

// admit adds t if it fits with those admitted so far.
func (g *gathering) admit(t int) bool {
	claims := claimsOf(&g.net.Transitions[t])
	for p, c := range claims {
		if !compatible(g.marking[p], append(slices.Clip(g.claims[p]), c)) {
			return false
		}
	}
	for p, c := range claims {
		g.claims[p] = append(g.claims[p], c)
	}
	return true
}

func compatible(tokens int64, claims []claim) bool {
	least, most := tokens, tokens
	for _, c := range claims {
		if least, most = least-c.takes, most+max(c.delta, 0); least < 0 || most > model.MaxCount {
			return false
		}
	}
	return !slices.ContainsFunc(claims, func(c claim) bool { return least+c.takes < c.min || most-max(c.delta, 0) > c.max })
}

// Contested returns the places over which enabled transitions are in effective
// conflict, each with those transitions: every one of them has a rival with
// which it cannot fire together in the current marking.
func (g *Game) Contested() map[int][]int {
	claimants := map[int]map[claim][]int{} // alike claims are compared once
	for _, t := range g.Enabled() {
		for p, c := range claimsOf(&g.net.Transitions[t]) {
			if claimants[p] == nil {
				claimants[p] = map[claim][]int{}
			}
			claimants[p][c] = append(claimants[p][c], t)
		}
	}
	contested := map[int][]int{}
	for p, groups := range claimants {
		for mine, transitions := range groups {
			for theirs := range groups {
				if (mine != theirs || len(transitions) > 1) && !compatible(g.marking[p], []claim{mine, theirs}) {
					contested[p] = append(contested[p], transitions...)
					break
				}
			}
		}
		slices.Sort(contested[p])
	}
	return contested
}
