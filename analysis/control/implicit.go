package control

import (
	"slices"
	"strings"

	"github.com/jeton/jeton/analysis/control/internal/explore"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// removeImplicit proposes to remove each place that is marked exactly when one of some
// others is. These are drawn from the places that are never marked without it.
func (s *simplifier) removeImplicit() {
	for p := len(s.c.Net.Places) - 1; p >= 0 && !s.done(); p-- {
		implying, ok := s.implying(p)
		if !ok || s.holdsBack(p) {
			continue
		}
		gone := drawnPlace(s.c, p)
		names := s.c.Net.PlaceNames(implying)
		reason := words.Say("%s is marked exactly when %s is.", gone.Name, names[0])
		if last := len(names) - 1; last > 0 && last < 5 {
			reason = words.Say("%s is marked exactly when %s or %s is.", gone.Name, strings.Join(names[:last], ", "), names[last])
		} else if last > 0 {
			reason = words.Say("%s is marked exactly when one of %s is.", gone.Name, words.List(names))
		}
		s.propose(Step{
			Label: words.Say("Remove %s", gone.Name), Reason: reason, Places: []int{p},
			Apply: func(e *model.Edit) error {
				for _, q := range implying {
					model.Update(e, s.c.Net.Places[q].Origin, func(heir *model.Place) {
						heir.Sets = slices.Clone(heir.Sets)
						for _, set := range gone.Sets {
							if !slices.Contains(heir.Sets, set) {
								heir.Sets = append(heir.Sets, set)
							}
						}
						heir.Known = explore.Join(expr.And, heir.Known, gone.Known)
					})
				}
				e.Delete(gone.ID)
				return nil
			},
		}, false)
	}
}

// holdsBack reports whether p is ever all that keeps a transition from being ready.
func (s *simplifier) holdsBack(p int) bool {
	for _, t := range s.c.Net.Places[p].Watchers {
		with := s.c.Net.Transitions[t]
		without := flat.Transition{Tests: slices.DeleteFunc(slices.Clone(with.Tests), func(test flat.Test) bool { return test.Place == p })}
		for _, m := range s.markings {
			if s.logic.Spend(0); without.Ready(m) && !with.Ready(m) {
				return true
			}
		}
	}
	return false
}

// implying returns few places of which one is marked exactly when p is.
func (s *simplifier) implying(p int) (places []int, ok bool) {
	var marked []flat.Marking
	barred := make([]bool, len(s.c.Net.Places))
	for _, m := range s.markings {
		if s.logic.Spend(0); m[p] > 0 {
			marked = append(marked, m)
			continue
		}
		for q, tokens := range m {
			barred[q] = barred[q] || tokens > 0
		}
	}
	for barred[p] = true; len(marked) > 0; {
		counts := make([]int, len(barred))
		for _, m := range marked {
			s.logic.Spend(0)
			for q, tokens := range m {
				if tokens > 0 && !barred[q] {
					counts[q]++
				}
			}
		}
		best := slices.Index(counts, slices.Max(counts))
		if counts[best] == 0 {
			return nil, false
		}
		places, marked = append(places, best), slices.DeleteFunc(marked, func(m flat.Marking) bool { return m[best] > 0 })
	}
	slices.Sort(places)
	return places, places != nil
}
