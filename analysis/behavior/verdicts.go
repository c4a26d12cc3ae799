package behavior

import (
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// replay returns the marking that a witness leads to.
func (s *study) replay(witness []int) flat.Marking {
	m := slices.Clone(s.net.Initial)
	for _, t := range witness {
		for _, e := range s.net.Transitions[t].Effects {
			m[e.Place] += e.Delta
		}
	}
	return m
}

// The verdicts below take a nil witness if a stop has cut the way to it.

func (s *study) unsafe(method string, witness []int) analysis.Verdict {
	if witness == nil {
		return no(method, words.Say("A place can hold more than one token.").String(), analysis.Evidence{})
	}
	m, e := s.replay(witness), analysis.Evidence{Witness: witness}
	for p := range m {
		if m[p] > 1 {
			e.Places = append(e.Places, p)
		}
	}
	p := e.Places[0]
	return no(method, words.Say("%s%s holds %s.", s.once(witness), s.net.Places[p].Name, tokens(m[p])).String(), e)
}

func (s *study) deadlocked(method string, witness []int) analysis.Verdict {
	v := no(method, words.Say("%s nothing can fire.", s.after(witness)).String(), analysis.Evidence{Witness: witness})
	if witness != nil {
		places, sentence := s.explainDeadlock(s.replay(witness))
		v.Places, v.Reason = places, words.Say("%s%s", v.Reason, sentence)
	}
	return v
}

func (s *study) fires(method string, t int, witness []int) analysis.Verdict {
	v := yes(method, words.Say("%s%s can fire.", s.once(witness), s.net.Transitions[t].Name).String())
	v.Witness, v.Transitions = witness, []int{t}
	return v
}

func (s *study) noReturn(method string, witness []int) analysis.Verdict {
	return no(method, words.Say("%s there is no way back to the start.", s.after(witness)).String(), analysis.Evidence{Witness: witness})
}

func boundedBy(method string, most int64) analysis.Verdict {
	return yes(method, words.Say("No place ever holds more than %s.", tokens(most)).String())
}

func (s *study) home(method string, witness []int) analysis.Verdict {
	v := yes(method, words.Say("%s comes a marking that can always be reached.", s.after(witness)).String())
	v.Witness = witness
	return v
}

func (s *study) noHome(method string, witness []int) analysis.Verdict {
	return no(method, words.Say("%s the net is shut off from another of its endings.", s.after(witness)).String(), analysis.Evidence{Witness: witness})
}

func doomed(method string, witness []int) analysis.Verdict {
	v := yes(method, words.Say("The deadlock can be reached from every marking.").String())
	v.Witness = witness
	return v
}

func (s *study) escapes(method string, witness []int) analysis.Verdict {
	return no(method, words.Say("%s the net runs forever, but it can also deadlock.", s.after(witness)).String(), analysis.Evidence{Witness: witness})
}

func (s *study) conflict(method string, t, u int, witness []int) analysis.Verdict {
	first, second := &s.net.Transitions[t], &s.net.Transitions[u]
	e := analysis.Evidence{Witness: witness, Transitions: []int{t, u}}
	for _, effect := range first.Effects {
		if slices.ContainsFunc(second.Tests, func(t flat.Test) bool { return t.Place == effect.Place }) {
			e.Places = append(e.Places, effect.Place)
		}
	}
	return no(method, words.Say("%s, firing %s disables %s.", s.after(witness), first.Name, second.Name).String(), e)
}

// derive adds the verdicts that follow from others.
func (s *study) derive(r *Report) {
	if r.Bounded.Answer == analysis.No && r.Safe.Answer == analysis.Unknown {
		b := r.Bounded
		r.Safe = s.unsafe(b.Method.String(), slices.Concat(b.Witness, b.Loop, b.Loop))
	}
	if r.Reversible.Answer == analysis.Yes {
		home := yes(r.Reversible.Method.String(), words.Say("The initial marking is a home state.").String())
		home.Witness = []int{}
		settle(&r.HomeState, home)
	}
	if stuck := r.DeadlockFree; stuck.Answer == analysis.No {
		e := analysis.Evidence{Witness: stuck.Witness}
		if s.space.Len() > 1 {
			settle(&r.Reversible, no(stuck.Method.String(), deadlockIsFinal, e))
		}
		for u := range s.units(r) {
			if u.Live.Answer == analysis.Unknown {
				u.Live = s.unitLost(stuck.Method.String(), stuck.Witness, u)
			}
		}
		if _, e.Transitions = gather(s.drawnUnits(r)); len(r.Transitions) > 0 {
			settle(&r.Live, no(stuck.Method.String(), words.Say("After the deadlock nothing fires again.").String(), e))
		}
	}
	s.deriveUnits(r)
	s.deriveQuasiLive(r)
	s.deriveLive(r)
	s.deriveDrift(r)
	for _, part := range []analysis.Verdict{r.Safe, r.Live} {
		if part.Answer == analysis.No {
			settle(&r.Conform, part)
		}
	}
	if r.Safe.Answer == analysis.Yes && r.Live.Answer == analysis.Yes {
		r.Conform = yes(r.Live.Method.String(), words.Say("The net is safe and live.").String())
	}
	deriveMaxPlace(&r.Counts)
}

// deriveDrift rules out home states if a live transition fills a place that nothing empties.
func (s *study) deriveDrift(r *Report) {
	if r.Bounded.Answer != analysis.No {
		return
	}
	falls := make([]bool, len(s.net.Places))
	for t, tr := range s.net.Transitions {
		for _, e := range tr.Effects {
			falls[e.Place] = falls[e.Place] || e.Delta < 0 && r.Transitions[t].QuasiLive.Answer != analysis.No
		}
	}
	for t, tr := range s.net.Transitions {
		for _, e := range tr.Effects {
			if r.Transitions[t].Live.Answer == analysis.Yes && !falls[e.Place] && r.HomeState.Answer == analysis.Unknown {
				reason := words.Say("%s can always gain tokens and never loses any, so every marking can be left behind.", s.net.Places[e.Place].Name).String()
				r.HomeState = no(byStructure, reason, analysis.Evidence{Places: []int{e.Place}, Transitions: []int{t}})
			}
		}
	}
}

// same is quick for the long witnesses that are one slice.
func same(a, b []int) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}

func deriveMaxPlace(c *Counts) {
	if c.MaxPlace.Kind != AtLeast {
		return
	}
	most := new(big.Int)
	for _, b := range c.Bounds {
		if b.Value.Cmp(c.MaxPlace.Value) > 0 {
			c.MaxPlace.Value = b.Value
		}
		limit := b.AtMost
		if b.Kind == Exact {
			limit = b.Value
		}
		if most != nil && (limit == nil || limit.Cmp(most) > 0) {
			most = limit
		}
	}
	c.MaxPlace.limit(most)
}

// limit takes in a proven upper limit, which may be nil.
func (f *Figure) limit(most *big.Int) {
	if f.Kind != AtLeast || most == nil {
		return
	}
	if f.AtMost == nil || most.Cmp(f.AtMost) < 0 {
		f.AtMost = most
	}
	if f.AtMost.Cmp(f.Value) == 0 {
		f.Kind, f.AtMost = Exact, nil
	}
}

// reach takes in a value that is reached.
func (f *Figure) reach(value int64) {
	if v := big.NewInt(value); f.Kind == AtLeast && v.Cmp(f.Value) > 0 {
		f.Value = v
		f.limit(f.AtMost)
	}
}
