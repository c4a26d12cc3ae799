package model

import (
	"iter"
	"slices"
	"strings"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// Pairs yields each transition of the rule with each one directly below it.
func (p Priority) Pairs() iter.Seq2[ID, ID] {
	return func(yield func(high, low ID) bool) {
		for i := 1; i < len(p.Ranks); i++ {
			for _, high := range p.Ranks[i-1] {
				for _, low := range p.Ranks[i] {
					if !yield(high, low) {
						return
					}
				}
			}
		}
	}
}

// checkPriorities makes sure that levels and rules together are a strict order.
// As no rule may go against the levels, a cycle can only lie within the rules.
func (n *Net) checkPriorities() error {
	type edge struct{ low, rule ID }
	below := map[ID][]edge{}
	var tops []ID
	name := func(t ID) string { return expr.Quote(n.items[t].(Transition).Name) }
	for rule := range All[Priority](n) {
		if len(rule.Ranks) < 2 || slices.ContainsFunc(rule.Ranks, func(rank []ID) bool { return len(rank) == 0 }) {
			return n.problem(rule.ID, "", words.Errorf("it needs transitions on both sides"))
		}
		for high, low := range rule.Pairs() {
			h, ok1 := Get[Transition](n, high)
			l, ok2 := Get[Transition](n, low)
			if !ok1 || !ok2 {
				return n.problem(rule.ID, "", words.Errorf("only transitions have priorities"))
			}
			if a, b := n.Count(h.Priority, 0), n.Count(l.Priority, 0); a < b {
				return n.problem(rule.ID, "", words.Errorf("it puts %s above %s, against their levels %d and %d", name(high), name(low), a, b))
			}
			below[high], tops = append(below[high], edge{low, rule.ID}), append(tops, high)
		}
	}
	const open, closed = 1, 2
	state := map[ID]int{}
	var path []string
	var visit func(t, rule ID) error
	visit = func(t, rule ID) error {
		switch state[t] {
		case closed:
			return nil
		case open:
			cycle := append(path[slices.Index(path, name(t)):], name(t))
			return n.problem(rule, "", words.Errorf("priorities go in a circle: %s", strings.Join(cycle, " > ")))
		}
		state[t], path = open, append(path, name(t))
		for _, e := range below[t] {
			if err := visit(e.low, e.rule); err != nil {
				return err
			}
		}
		state[t], path = closed, path[:len(path)-1]
		return nil
	}
	for _, t := range tops {
		if err := visit(t, 0); err != nil {
			return err
		}
	}
	return nil
}
