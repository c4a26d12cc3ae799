package behavior

import (
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/probe"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// scoutedMarkings is the most markings whose outlook is studied.
const scoutedMarkings = 512

// walkWork is the effort, in tests of transitions, that goes into random walks: at
// most some tens of milliseconds.
func (s *study) walkWork() int {
	return min(1_500_000, 5000*(len(s.net.Places)+len(s.net.Transitions)))
}

func (s *study) outlookWork() int { return 1 + 2*len(s.net.Places) + 4*len(s.net.Transitions) }

// outlooks returns how many of the first markings it is worth studying the outlook of.
func (s *study) outlooks() int {
	return min(s.space.Len(), 1+s.walkWork()/4/s.outlookWork(), scoutedMarkings)
}

// A scouting holds what random walks and the outlooks of single markings show. Its
// witnesses need not be the shortest.
type scouting struct {
	*study
	found  *Report
	bounds []int64
	stuck  flat.Marking // the first deadlock
}

// scout looks beyond the markings listed, once.
func (c *checker) scout() {
	if c.scouted != nil || c.ctx.Err() != nil {
		return
	}
	s := &scouting{study: c.study, found: c.blank(), bounds: slices.Clone(c.net.Initial)}
	c.scouted = s
	for i := 0; i < c.outlooks() && c.ctx.Err() == nil; i++ {
		s.foresee(bySearch, c.space.Marking(nil, i), c.path(i))
	}
	probe.Wander(c.ctx, c.net, c.walkWork(), func(w *probe.Walk) bool {
		s.visit(w)
		if w.Last {
			w.Work += c.outlookWork()
			s.foresee(byWalk, w.Marking, w.Path())
		}
		return true
	})
}

func (s *scouting) visit(w *probe.Walk) {
	r := s.found
	w.Work += len(w.Enabled) / 8
	for _, t := range w.Enabled {
		if v := &r.Transitions[t].QuasiLive; v.Answer == analysis.Unknown {
			*v = s.fires(byWalk, t, w.Path())
		}
	}
	if len(w.Steps) == 0 {
		return
	}
	for _, e := range s.net.Transitions[w.Steps[len(w.Steps)-1]].Effects {
		s.bounds[e.Place] = max(s.bounds[e.Place], w.Marking[e.Place])
		if w.Marking[e.Place] > 1 && r.Safe.Answer == analysis.Unknown {
			r.Safe = s.unsafe(byWalk, w.Path())
		}
	}
	if len(w.Enabled) > 0 {
		return
	}
	if s.stuck == nil || len(w.Steps) < len(r.DeadlockFree.Witness) {
		r.DeadlockFree = s.deadlocked(byWalk, w.Path())
	}
	if s.stuck == nil {
		s.stuck = slices.Clone(w.Marking)
	} else if !slices.Equal(s.stuck, w.Marking) {
		r.HomeState = no(byWalk, twoDeadlocks, analysis.Evidence{Witness: r.DeadlockFree.Witness})
	}
}

// foresee adds what marking m rules out.
func (s *scouting) foresee(method words.Phrase, m flat.Marking, witness []int) {
	if witness == nil {
		return
	}
	r, outlook := s.found, probe.OutlookOf(s.net, m)
	for t, fires := range outlook.Fires {
		if tr := &r.Transitions[t]; !fires && tr.Live.Answer == analysis.Unknown {
			if tr.Live = s.lost(method, witness, t); len(witness) == 0 {
				tr.QuasiLive = s.dead(byStructure, t)
			}
		}
	}
	for i := range r.Families {
		if u := s.family(r, i); u.Live.Answer == analysis.Unknown && !u.among(outlook.Fires) {
			u.Live = s.unitLost(method, witness, u)
		}
	}
	if places := outlook.Stranded(m, s.net.Initial); len(places) > 0 && r.Reversible.Answer == analysis.Unknown {
		reason := words.Plural(len(places), "%s, %s can never get back to its initial count.", "%s, %s can never get back to their initial counts.",
			s.once(witness), s.places(places))
		r.Reversible = no(method, reason, analysis.Evidence{Witness: witness, Places: places})
	}
}

// addTo does nothing if s is nil.
func (s *scouting) addTo(r *Report) {
	if s == nil {
		return
	}
	r.merge(s.found)
	for p, tokens := range s.bounds {
		r.Bounds[p].reach(tokens)
	}
}
