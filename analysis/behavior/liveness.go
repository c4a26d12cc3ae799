package behavior

import (
	"iter"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/words"
)

// A unit is something that may be live: a transition, or a family of bindings.
type unit struct {
	*TransitionReport
	name    string
	members []int
}

// among reports whether some member is marked in a list by transition.
func (u unit) among(marked []bool) bool {
	return slices.ContainsFunc(u.members, func(t int) bool { return marked[t] })
}

func (s *study) family(r *Report, i int) unit {
	return unit{&r.Families[i], s.net.Families[i].Name, s.net.Families[i].Members}
}

func (s *study) single(r *Report, t int) unit {
	return unit{&r.Transitions[t], s.net.Transitions[t].Name, []int{t}}
}

// units yields the families of r, and then its transitions.
func (s *study) units(r *Report) iter.Seq[unit] {
	return func(yield func(unit) bool) {
		for i := range r.Families {
			if !yield(s.family(r, i)) {
				return
			}
		}
		for t := range r.Transitions {
			if !yield(s.single(r, t)) {
				return
			}
		}
	}
}

// drawnUnits returns those that the user drew, of which the verdicts on the net speak.
func (s *study) drawnUnits(r *Report) (list []unit) {
	for i := range r.Families {
		list = append(list, s.family(r, i))
	}
	for t := 0; r.Families == nil && t < len(r.Transitions); t++ {
		list = append(list, s.single(r, t))
	}
	return list
}

func gather(units []unit) (names words.Text, members []int) {
	list := make([]string, len(units))
	for i, u := range units {
		list[i], members = u.name, append(members, u.members...)
	}
	return words.List(list), members
}

func unitsDead(method words.Phrase, units ...unit) analysis.Verdict {
	names, members := gather(units)
	return no(method, words.Plural(len(units), "%s can never fire.", "%s can never fire.##several", names), analysis.Evidence{Transitions: members})
}

func (s *study) unitLive(method words.Phrase, u unit) analysis.Verdict {
	v := yes(method, words.Say("%s can always fire again.", u.name))
	v.Transitions = u.members
	return v
}

func (s *study) unitLost(method words.Phrase, witness []int, units ...unit) analysis.Verdict {
	if witness != nil && len(witness) == 0 {
		v := unitsDead(method, units...)
		v.Witness = witness
		return v
	}
	names, members := gather(units)
	reason := words.Plural(len(units), "%s, %s can never fire again.", "%s, %s can never fire again.##several", s.once(witness), names)
	return no(method, reason, analysis.Evidence{Witness: witness, Transitions: members})
}

func (s *study) dead(method words.Phrase, t int) analysis.Verdict {
	return unitsDead(method, unit{name: s.net.Transitions[t].Name, members: []int{t}})
}

func (s *study) live(method words.Phrase, t int) analysis.Verdict {
	return s.unitLive(method, unit{name: s.net.Transitions[t].Name, members: []int{t}})
}

func (s *study) lost(method words.Phrase, witness []int, t int) analysis.Verdict {
	return s.unitLost(method, witness, unit{name: s.net.Transitions[t].Name, members: []int{t}})
}

// deriveUnits adds what follows for each transition and family from its other verdict,
// and for a family from its members. That all these are lost, each in its own way, does
// not make the family so.
func (s *study) deriveUnits(r *Report) {
	link := func(u unit) {
		if u.Live.Answer == analysis.Yes {
			settle(&u.QuasiLive, u.Live)
		}
		if u.QuasiLive.Answer == analysis.No {
			u.Live = s.unitLost(u.QuasiLive.Method, []int{}, u)
		}
	}
	for t := range r.Transitions {
		link(s.single(r, t))
	}
	for i := range r.Families {
		u, method := s.family(r, i), byStructure
		var alive []analysis.Verdict // the liveness of the members not known to be dead
		for _, t := range u.members {
			switch fires := r.Transitions[t].QuasiLive; {
			case fires.Answer == analysis.No:
				method = fires.Method
				continue
			case fires.Answer == analysis.Yes && (u.QuasiLive.Answer == analysis.Unknown || sooner(fires, u.QuasiLive)):
				u.QuasiLive = fires
			}
			live := r.Transitions[t].Live
			if alive = append(alive, live); live.Answer == analysis.Yes && u.Live.Answer == analysis.Unknown {
				u.Live = s.unitLive(live.Method, u)
			}
		}
		if len(alive) == 0 {
			u.QuasiLive = unitsDead(method, u)
		} else if first := alive[0]; !slices.ContainsFunc(alive, func(v analysis.Verdict) bool {
			return v.Answer != analysis.No || v.Witness == nil || !same(v.Witness, first.Witness)
		}) {
			settle(&u.Live, s.unitLost(first.Method, first.Witness, u))
		}
		link(u)
	}
}

// sooner reports whether a has a witness, and b a longer one or none.
func sooner(a, b analysis.Verdict) bool {
	return a.Witness != nil && (b.Witness == nil || len(a.Witness) < len(b.Witness))
}

func (s *study) deriveQuasiLive(r *Report) {
	var dead []unit
	units, all, method := s.drawnUnits(r), true, s.wholeMethod()
	for _, u := range units {
		if u.QuasiLive.Answer == analysis.No {
			dead = append(dead, u)
		}
		if all = all && u.QuasiLive.Answer == analysis.Yes; method == byStateSpace || method == bySearch {
			method = u.QuasiLive.Method
		}
	}
	switch {
	case len(dead) > 0:
		r.QuasiLive = unitsDead(dead[0].QuasiLive.Method, dead...)
	case all:
		r.QuasiLive = yes(method, each(len(units), "The one transition can fire at least once.", "Each of the %s can fire at least once."))
	}
}

// wholeMethod names the method of a verdict that rests on no transition.
func (s *study) wholeMethod() words.Phrase {
	if s.engine == Symbolic {
		return byDiagram
	}
	return byStateSpace
}

func each(transitions int, one, many words.Phrase) words.Text {
	if transitions == 0 {
		return words.Say("The net has no transitions.")
	}
	return words.Plural(transitions, one, many, words.Number(transitions))
}

// deriveLive names the transitions that are lost the soonest.
func (s *study) deriveLive(r *Report) {
	var first analysis.Verdict
	var lost []unit
	units, all, method := s.drawnUnits(r), true, s.wholeMethod()
	for _, u := range units {
		all = all && u.Live.Answer == analysis.Yes
		switch v := u.Live; {
		case v.Answer == analysis.Yes:
			method = v.Method
			settle(&r.DeadlockFree, yes(v.Method, v.Reason))
		case v.Answer == analysis.Unknown:
		case lost == nil || sooner(v, first):
			first, lost = v, []unit{u}
		case v.Witness != nil && same(v.Witness, first.Witness):
			lost = append(lost, u)
		}
	}
	if all {
		settle(&r.Live, yes(method, each(len(units), "The one transition can always fire again.", "Each of the %s can always fire again.")))
	} else if lost != nil {
		settle(&r.Live, s.unitLost(first.Method, first.Witness, lost...))
	}
}
