package reduce

import (
	"math/big"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

const (
	unlimited    = flat.Unlimited
	mostMarkings = 4096
)

// markings are those of a safe net, as sets of their numbers.
type markings struct {
	all    *big.Int
	marked []*big.Int // by place; nil if the net is not safe, or too large
}

// safeMarkings lists the markings once. Dropping an implicit place leaves them valid.
func (w *net) safeMarkings() *markings {
	if w.markings == nil {
		w.markings = &markings{}
		if w.placeCount <= smallNet && w.transitionCount <= 10*smallNet {
			w.listMarkings()
		}
	}
	return w.markings
}

func (w *net) listMarkings() {
	r, err := w.draw(false)
	if err != nil {
		return
	}
	n := flat.Compile(r.Net).Underlying()
	var list []string
	seen := map[string]bool{}
	key, m := make([]byte, len(n.Places)), make(flat.Marking, len(n.Places))
	visit := func(m flat.Marking) bool {
		for p, tokens := range m {
			if key[p] = byte(tokens); tokens > 1 {
				return false
			}
		}
		if !seen[string(key)] {
			list = append(list, string(key))
			seen[list[len(list)-1]] = true
		}
		return len(list) <= mostMarkings && w.meter.Spend(len(m)) == nil
	}
	load := func(i int) {
		for p := range m {
			m[p] = int64(list[i][p])
		}
	}
	if !visit(n.Initial) {
		return
	}
	for i := 0; i < len(list); i++ {
		load(i)
		for _, t := range n.AppendEnabled(nil, m) {
			if load(i); n.Fire(m, t) != nil || !visit(m) {
				return
			}
		}
	}
	one := big.NewInt(1)
	w.markings.all = new(big.Int).Sub(new(big.Int).Lsh(one, uint(len(list))), one)
	for _, id := range r.places {
		set := new(big.Int)
		if p, ok := n.PlaceOf(id); ok {
			for i := len(list) - 1; i >= 0; i-- {
				if list[i][p] == 1 {
					set.SetBit(set, i, 1)
				}
			}
		}
		w.markings.marked = append(w.markings.marked, set)
	}
}

// implied finds from the markings of a safe net that p is marked exactly when one
// of some other places is, and whenever the other inputs of its transitions are.
func (w *net) implied(p int) *Step {
	m := w.safeMarkings()
	if m.marked == nil {
		return nil
	}
	own, union := m.marked[p], new(big.Int)
	within := func(set, of *big.Int) bool { return new(big.Int).AndNot(set, of).Sign() == 0 }
	var others []int
	for q, set := range m.marked {
		if q != p && !w.places[q].gone && within(set, own) && !within(set, union) {
			others = append(others, q)
			union.Or(union, set)
		}
	}
	if union.Cmp(own) != 0 {
		return nil
	}
	for _, t := range w.places[p].neighbors {
		need, allowed := w.link(t, p).need(), new(big.Int).Set(m.all)
		for _, l := range w.transitions[t].links {
			if l.place != p && l.need() > 0 {
				allowed.And(allowed, m.marked[l.place])
			}
		}
		if need > 1 || need == 1 && !within(allowed, own) {
			return nil
		}
	}
	tokens := words.Plain("0")
	for i, q := range others {
		if term := words.Plain("M(" + w.places[q].name + ")"); i == 0 {
			tokens = term
		} else {
			tokens = words.Say("%s or %s", tokens, term)
		}
	}
	s := w.dropPlace(p, "Implicit place", tokens, others, true)
	if s != nil {
		s.Why = words.Say("In the %s of this safe net, %s", words.Count(m.all.BitLen(), "marking"), s.Why)
	}
	return s
}
