package behavior

import (
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/probe"
	"github.com/jeton/jeton/analysis/behavior/internal/space"
	"github.com/jeton/jeton/model/words"
)

// refineEdges is the effort, in edges passed, that goes into finding the very first
// marking at which each transition is lost.
const refineEdges = 300_000

// findTerminals settles liveness, reversibility and home states. Every run ends up
// in a terminal component: a transition is live if it fires in each, and there is
// a home state if there is just one.
func (c *checker) findTerminals() {
	s := c.space
	if c.ctx.Err() != nil || !c.complete() && (c.drawn().done || (c.stopped != nil || c.rival != nil && !c.infinite()) && s.Len() > 4*largeSpace) {
		return
	}
	r, method := c.blank(), bySearch
	if c.complete() {
		method = byStateSpace
	}
	var err error
	switch {
	case len(s.Dead) == 0:
		err = c.studyComponents(r, method)
	case s.Len() == 1:
		r.Reversible = yes(method, onlyInitial)
	case len(s.Dead) == 1 && c.complete():
		err = c.studyDeadlock(r)
	}
	if err == nil && c.complete() {
		c.refine(r)
	}
	c.terminals, c.settled = r, err == nil && c.complete()
}

// studyDeadlock asks whether the only deadlock is a home state.
func (c *checker) studyDeadlock(r *Report) error {
	s, seen := c.space, space.NewSet(c.space.Len())
	leading, err := s.Ancestors(c.ctx, append(s.NewQueue(), s.Dead[0]), seen)
	switch {
	case err != nil:
	case len(leading) == s.Len():
		r.HomeState = doomed(byStateSpace, c.path(int(s.Dead[0])))
	default:
		r.HomeState = c.escapes(byStateSpace, c.path(seen.Complement(s.Len()).First()))
	}
	return err
}

func (c *checker) studyComponents(r *Report, method words.Phrase) error {
	s := c.space
	mayFire := func(i int) (count int) {
		for t, fires := range probe.OutlookOf(c.net, s.Marking(nil, i)).Fires {
			if fires && s.Census.EnabledAt[t] >= 0 {
				count++
			}
		}
		return count
	}
	components, lost, home := 0, 0, 0
	err := s.Terminals(c.ctx, mayFire, func(component space.Terminal) bool {
		entry := int(slices.Min(component.Markings))
		if components++; components == 1 {
			home = entry
		}
		for u := range c.units(r) {
			if u.Live.Answer == analysis.Unknown && !slices.ContainsFunc(u.members, component.Fired.Has) {
				u.Live = c.unitLost(method, c.path(entry), u)
				lost++
			}
		}
		return components < 2 || lost < len(r.Transitions)+len(r.Families)
	})
	if components > 0 && home != 0 {
		r.Reversible = c.noReturn(method, c.path(s.NoReturn))
	}
	if components > 1 {
		r.HomeState = c.noHome(method, c.path(home))
	}
	if err != nil || !c.complete() {
		return err
	}
	for u := range c.units(r) {
		settle(&u.Live, c.unitLive(method, u))
	}
	if home == 0 {
		r.Reversible = yes(method, alwaysReturns)
	} else if components == 1 {
		r.HomeState = c.home(method, c.path(home))
	}
	return nil
}

// refine moves the witnesses of lost transitions from the terminal component up to
// the point of no return, for as many as its effort allows.
func (c *checker) refine(r *Report) {
	s := c.space
	left := refineEdges / (s.Edges + int64(s.Len()))
	if left < int64(len(r.Transitions)) && len(s.Dead) == 0 {
		c.refineByOutlook(r)
	}
	if left == 0 {
		return
	}
	var enablers [][]uint32
	for t := range r.Transitions {
		live := &r.Transitions[t].Live
		if s.Census.EnabledAt[t] < 0 || live.Answer != analysis.No && len(s.Dead) == 0 {
			continue
		}
		if enablers == nil {
			enablers = make([][]uint32, len(r.Transitions))
			for i := range s.Len() {
				for u := range s.Enabled(i).All() {
					enablers[u] = append(enablers[u], uint32(i))
				}
			}
		}
		seen := space.NewSet(s.Len())
		if _, err := s.Ancestors(c.ctx, enablers[t], seen); err != nil {
			return
		}
		*live = c.lost(byStateSpace, c.path(seen.Complement(s.Len()).First()), t)
		if left--; left == 0 {
			return
		}
	}
}

// refineByOutlook is the cheap way, for transitions that are plainly lost near the start.
func (c *checker) refineByOutlook(r *Report) {
	if !slices.ContainsFunc(r.Transitions, func(t TransitionReport) bool { return t.Live.Answer == analysis.No }) {
		return
	}
	for i := range c.outlooks() {
		witness := c.path(i)
		for t, fires := range probe.OutlookOf(c.net, c.space.Marking(nil, i)).Fires {
			if live := &r.Transitions[t].Live; !fires && witness != nil && len(witness) < len(live.Witness) {
				*live = c.lost(byStateSpace, witness, t)
			}
		}
	}
}
