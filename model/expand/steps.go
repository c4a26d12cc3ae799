package expand

import (
	"iter"
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
)

// A move is a firing that a marking supplies.
type move struct {
	transition *color.Transition
	firing     color.Firing
}

// tokens yields what the arcs of one kind carry.
func (v move) tokens(kind model.ArcKind) iter.Seq2[spot, int64] {
	return func(yield func(spot, int64) bool) {
		for i, a := range v.transition.Arcs {
			for _, token := range v.firing[i] {
				if a.Kind == kind && !yield(spot{a.Place, token.Color}, token.Count) {
					return
				}
			}
		}
	}
}

// entangled returns the moves that both read what another takes and take what another
// reads. Any other move of a step can fire alone, after the rest or before it.
func entangled(moves []move) (list []move) {
	users := map[model.ArcKind]map[spot][]int{model.Takes: {}, model.Reads: {}}
	for kind, bySpot := range users {
		for i, v := range moves {
			for at := range v.tokens(kind) {
				bySpot[at] = append(bySpot[at], i)
			}
		}
	}
	meets := func(i int, own, others model.ArcKind) bool {
		for at := range moves[i].tokens(own) {
			if slices.ContainsFunc(users[others][at], func(j int) bool { return j != i }) {
				return true
			}
		}
		return false
	}
	for i, v := range moves {
		if meets(i, model.Reads, model.Takes) && meets(i, model.Takes, model.Reads) {
			list = append(list, v)
		}
	}
	return list
}

// steps visits the marking after each set of moves whose tokens m holds all at once.
// Unless it fails, it leaves m as it was.
func steps(m color.Marking, moves []move, visit func(color.Marking) error) error {
	left := map[spot]int64{} // of the tokens at the start
	for _, v := range moves {
		for at := range v.tokens(model.Takes) {
			left[at] = m[at.place].Count(at.color)
		}
	}
	claim := func(v move, sign int64) bool {
		enough := true
		for at, count := range v.tokens(model.Takes) {
			left[at] -= sign * count
			enough = enough && left[at] >= 0
		}
		return enough
	}
	var extend func(rest []move) error
	extend = func(rest []move) error {
		for i, v := range rest {
			if claim(v, 1) {
				if err := v.transition.Fire(m, v.firing); err != nil {
					return err
				}
				if err := visit(m); err != nil {
					return err
				}
				if err := extend(rest[i+1:]); err != nil {
					return err
				}
				v.transition.Unfire(m, v.firing)
			}
			claim(v, -1)
		}
		return nil
	}
	return extend(moves)
}
