package behavior

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/words"
	"github.com/jeton/jeton/model/flat"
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
		return no(method, "A place can hold more than one token.", analysis.Evidence{})
	}
	m, e := s.replay(witness), analysis.Evidence{Witness: witness}
	for p := range m {
		if m[p] > 1 {
			e.Places = append(e.Places, p)
		}
	}
	p := e.Places[0]
	return no(method, fmt.Sprintf("%s, %s holds %s.", s.after(witness), s.net.Places[p].Name, tokens(m[p])), e)
}

func (s *study) deadlocked(method string, witness []int) analysis.Verdict {
	v := no(method, s.after(witness)+" nothing can fire.", analysis.Evidence{Witness: witness})
	if witness != nil {
		places, sentence := s.explainDeadlock(s.replay(witness))
		v.Places, v.Reason = places, v.Reason+sentence
	}
	return v
}

func (s *study) fires(method string, t int, witness []int) analysis.Verdict {
	v := yes(method, s.after(witness)+", "+s.net.Transitions[t].Name+" can fire.")
	v.Witness, v.Transitions = witness, []int{t}
	return v
}

func (s *study) dead(method string, list ...int) analysis.Verdict {
	return no(method, s.transitions(list)+" can never fire.", analysis.Evidence{Transitions: list})
}

func (s *study) live(method string, t int) analysis.Verdict {
	v := yes(method, s.net.Transitions[t].Name+" can always fire again.")
	v.Transitions = []int{t}
	return v
}

func (s *study) lost(method string, witness []int, list ...int) analysis.Verdict {
	reason := s.after(witness) + ", " + s.transitions(list) + " can never fire again."
	if witness != nil && len(witness) == 0 {
		reason = s.transitions(list) + " can never fire."
	}
	return no(method, reason, analysis.Evidence{Witness: witness, Transitions: list})
}

func (s *study) noReturn(method string, witness []int) analysis.Verdict {
	return no(method, s.after(witness)+" there is no way back to the start.", analysis.Evidence{Witness: witness})
}

func (s *study) conflict(method string, t, u int, witness []int) analysis.Verdict {
	first, second := &s.net.Transitions[t], &s.net.Transitions[u]
	e := analysis.Evidence{Witness: witness, Transitions: []int{t, u}}
	for _, effect := range first.Effects {
		if slices.ContainsFunc(second.Tests, func(t flat.Test) bool { return t.Place == effect.Place }) {
			e.Places = append(e.Places, effect.Place)
		}
	}
	return no(method, fmt.Sprintf("%s, firing %s disables %s.", s.after(witness), first.Name, second.Name), e)
}

// derive adds the verdicts that follow from others.
func (s *study) derive(r *Report) {
	if r.Bounded.Answer == analysis.No && r.Safe.Answer == analysis.Unknown {
		b := r.Bounded
		r.Safe = s.unsafe(b.Method, slices.Concat(b.Witness, b.Loop, b.Loop))
	}
	if r.Reversible.Answer == analysis.Yes {
		home := yes(r.Reversible.Method, "The initial marking is a home state.")
		home.Witness = []int{}
		settle(&r.HomeState, home)
	}
	if stuck := r.DeadlockFree; stuck.Answer == analysis.No {
		e := analysis.Evidence{Witness: stuck.Witness}
		if s.space.Len() > 1 {
			settle(&r.Reversible, no(stuck.Method, "The deadlock cannot return to the start.", e))
		}
		for t := range r.Transitions {
			if e.Transitions = append(e.Transitions, t); r.Transitions[t].Live.Answer == analysis.Unknown {
				r.Transitions[t].Live = s.lost(stuck.Method, stuck.Witness, t)
			}
		}
		if len(r.Transitions) > 0 {
			settle(&r.Live, no(stuck.Method, "After the deadlock nothing fires again.", e))
		}
	}
	s.deriveQuasiLive(r)
	s.deriveLive(r)
	s.deriveDrift(r)
	for _, part := range []analysis.Verdict{r.Safe, r.Live} {
		if part.Answer == analysis.No {
			settle(&r.Conform, part)
		}
	}
	if r.Safe.Answer == analysis.Yes && r.Live.Answer == analysis.Yes {
		r.Conform = yes(r.Live.Method, "The net is safe and live.")
	}
	deriveMaxPlace(&r.Counts)
}

func (s *study) deriveQuasiLive(r *Report) {
	var dead []int
	all, method := true, byStateSpace
	for t := range r.Transitions {
		tr := &r.Transitions[t]
		if r.Live.Answer == analysis.Yes {
			settle(&tr.Live, s.live(r.Live.Method, t))
		}
		if tr.Live.Answer == analysis.Yes && tr.QuasiLive.Answer == analysis.Unknown {
			tr.QuasiLive = tr.Live
		}
		if tr.QuasiLive.Answer == analysis.No {
			dead, tr.Live = append(dead, t), s.lost(tr.QuasiLive.Method, []int{}, t)
		}
		if all = all && tr.QuasiLive.Answer == analysis.Yes; method == byStateSpace || method == bySearch {
			method = tr.QuasiLive.Method
		}
	}
	switch {
	case len(dead) > 0:
		r.QuasiLive = s.dead(r.Transitions[dead[0]].QuasiLive.Method, dead...)
	case all:
		r.QuasiLive = yes(method, each(len(r.Transitions), "can fire at least once."))
	}
}

func each(transitions int, does string) string {
	switch transitions {
	case 0:
		return "The net has no transitions."
	case 1:
		return "The one transition " + does
	}
	return "Each of the " + words.Group(fmt.Sprint(transitions)) + " " + does
}

// deriveLive names the transitions that are lost the soonest.
func (s *study) deriveLive(r *Report) {
	var first analysis.Verdict
	var lost []int
	all, method := true, byStateSpace
	for t, tr := range r.Transitions {
		all = all && tr.Live.Answer == analysis.Yes
		switch v := tr.Live; {
		case v.Answer == analysis.Yes:
			method = v.Method
			settle(&r.DeadlockFree, yes(v.Method, s.net.Transitions[t].Name+" can always fire again."))
		case v.Answer == analysis.Unknown:
		case lost == nil || v.Witness != nil && (first.Witness == nil || len(v.Witness) < len(first.Witness)):
			first, lost = v, []int{t}
		case v.Witness != nil && same(v.Witness, first.Witness):
			lost = append(lost, t)
		}
	}
	if all {
		settle(&r.Live, yes(method, each(len(r.Transitions), "can always fire again.")))
	} else if lost != nil {
		settle(&r.Live, s.lost(first.Method, first.Witness, lost...))
	}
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
				reason := s.net.Places[e.Place].Name + " can always gain tokens and never loses any, so every marking can be left behind."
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
