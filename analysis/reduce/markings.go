package reduce

import (
	"math/big"

	"github.com/jeton/jeton/model/flat"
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
