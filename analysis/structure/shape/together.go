package shape

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/jeton/jeton/model/flat"
)

// A bitset is a set of places, of a fixed size.
type bitset []uint64

func newBitset(places int) bitset { return make(bitset, (places+63)/64) }
func (b bitset) has(p int) bool   { return b[p/64]>>(p%64)&1 != 0 }
func (b bitset) add(p int)        { b[p/64] |= 1 << (p % 64) }
func (b bitset) drop(p int)       { b[p/64] &^= 1 << (p % 64) }

func (b bitset) addAll(other bitset) {
	for i, word := range other {
		b[i] |= word
	}
}

// without yields the places of b that other lacks.
func (b bitset) without(other bitset) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range b {
			for word := b[i] &^ other[i]; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// A together gives, for each place of a safe net, the other places that may be
// marked at the same time.
type together []bitset

func newTogether(places int) together {
	rows := make(together, places)
	for p := range rows {
		rows[p] = newBitset(places)
	}
	return rows
}

// note records a marking. It returns a place with several tokens, or -1.
func (rows together) note(m flat.Marking) int {
	marked := newBitset(len(m))
	for p, k := range m {
		if k > 1 {
			return p
		}
		if k == 1 {
			marked.add(p)
		}
	}
	for p, k := range m {
		if k == 1 {
			rows[p].addAll(marked)
			rows[p].drop(p)
		}
	}
	return -1
}

// infer returns a relation that has at least every pair that n marks together, or nil
// if it cannot show that n is safe. It is the fixed point of Kovalyov and Esparza
// (1996): what may be marked with each input of a transition may be with each output.
func infer(ctx context.Context, n *flat.Net) together {
	g, rows, markable := newGraph(n), newTogether(len(n.Places)), newBitset(len(n.Places))
	if rows.note(n.Initial) >= 0 {
		return nil
	}
	for p, k := range n.Initial {
		if k > 0 {
			markable.add(p)
		}
	}
	queue, queued := where(len(n.Transitions), func(int) bool { return true }), slices.Repeat([]bool{true}, len(n.Transitions))
	wake := func(transitions []int) {
		for _, t := range transitions {
			if !queued[t] {
				queued[t], queue = true, append(queue, t)
			}
		}
	}
	sources, others := g.ends().SourceTransitions, newBitset(len(n.Places))
	for ; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		queued[t] = false
		if ctx.Err() != nil {
			return nil
		}
		if copy(others, markable); !rows.narrow(others, &n.Transitions[t]) {
			continue
		}
		for _, l := range links(&n.Transitions[t]) {
			if l.leaves > 1 || l.leaves == 1 && others.has(l.place) {
				return nil
			}
			if l.leaves == 1 {
				others.add(l.place)
			}
		}
		for _, p := range g.outputs[t] {
			grew := !markable.has(p)
			if grew {
				markable.add(p)
				wake(sources)
			}
			for q := range others.without(rows[p]) {
				if q != p {
					rows[p].add(q)
					rows[q].add(p)
					grew = true
					wake(g.after[q])
				}
			}
			if grew {
				wake(g.after[p])
			}
		}
	}
	return rows
}

// narrow leaves in places those that may be marked besides the inputs of t when it
// fires, and reports whether it may fire at all.
func (rows together) narrow(places bitset, t *flat.Transition) bool {
	for _, test := range t.Tests {
		switch {
		case test.Min > min(1, test.Max) || test.Min == 1 && !places.has(test.Place):
			return false
		case test.Min == 1:
			for i, word := range rows[test.Place] {
				places[i] &= word
			}
		case test.Max == 0:
			places.drop(test.Place)
		}
	}
	return true
}
