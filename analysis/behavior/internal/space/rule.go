package space

import (
	"math/bits"
	"slices"

	"github.com/jeton/jeton/model/flat"
)

// A test is a [flat.Test] on a packed marking, or several on one-bit fields.
// The zero test always holds.
type test struct {
	mask, low, span uint64
	word            int
}

func (t *test) holds(m []uint64) int {
	if m[t.word]&t.mask-t.low <= t.span {
		return 1
	}
	return 0
}

// A change is what a firing adds to one word and takes from it.
type change struct {
	plus, minus uint64
	word        int
}

// A candidate is a transition with its tests. The first two are run without a
// branch, as their outcome cannot be predicted.
type candidate struct {
	a, b       test
	more       []test
	transition int32
}

// A rule is the firing rule, forward or backward, compiled for one layout. Each
// transition is filed under one place that it needs marked, so the cost of a
// marking follows its tokens and not the size of the net.
type rule struct {
	*layout
	changes [][]change    // by transition
	keys    []uint64      // by word: the fields that have candidates
	keyed   [][]candidate // by place
	free    []candidate   // tried in every marking
}

// fewTransitions is the size up to which trying them all beats looking them up.
const fewTransitions = 40

func newRule(l *layout) *rule {
	return &rule{layout: l, keys: make([]uint64, l.words), keyed: make([][]candidate, len(l.fields))}
}

func forwardRule(n *flat.Net, l *layout) *rule {
	r := newRule(l)
	for t := range n.Transitions {
		r.add(n, n.Transitions[t].Tests, n.Transitions[t].Effects, 1)
	}
	return r
}

// backwardRule undoes firings, whatever the priorities, as far as that leads to
// markings within the bounds.
func backwardRule(n *flat.Net, l *layout, bounds []int64) *rule {
	r := newRule(l)
	var tests []flat.Test
	for t := range n.Transitions {
		tr := &n.Transitions[t]
		tests = append(tests[:0], tr.Tests...)
		for _, e := range tr.Effects {
			i, found := slices.BinarySearchFunc(tests, e.Place, byPlace)
			if !found {
				tests = slices.Insert(tests, i, flat.Test{Place: e.Place, Max: flat.Unlimited})
			}
			tests[i].Min, tests[i].Max = tests[i].Min+e.Delta, min(tests[i].Max, bounds[e.Place])+e.Delta
		}
		r.add(n, tests, tr.Effects, -1)
	}
	return r
}

func byPlace(t flat.Test, place int) int { return t.Place - place }

// add compiles the next transition, with its effects times sign.
func (r *rule) add(n *flat.Net, tests []flat.Test, effects []flat.Effect, sign int64) {
	var changes []change
	for _, e := range effects {
		f := r.fields[e.Place]
		if len(changes) == 0 || changes[len(changes)-1].word != int(f.word) {
			changes = append(changes, change{word: int(f.word)})
		}
		if c, delta := &changes[len(changes)-1], sign*e.Delta; delta > 0 {
			c.plus |= uint64(delta) << f.shift
		} else {
			c.minus |= uint64(-delta) << f.shift
		}
	}
	c := candidate{transition: int32(len(r.changes))}
	r.changes = append(r.changes, changes)

	key := -1
	packed := make([]test, 0, len(tests)+2)
	for _, t := range tests {
		f := r.fields[t.Place]
		low, high := t.Min, min(t.Max, f.most())
		if low > high {
			return
		}
		if low > 0 && (key < 0 || crowding(n, t.Place) < crowding(n, key)) {
			key = t.Place
		}
		next := test{f.mask(), uint64(low) << f.shift, uint64(high-low) << f.shift, int(f.word)}
		if last := len(packed) - 1; last >= 0 && next.span == 0 && packed[last].span == 0 && packed[last].word == next.word {
			packed[last].mask |= next.mask
			packed[last].low |= next.low
		} else if high-low < f.most() {
			packed = append(packed, next)
		}
	}
	packed = packed[:max(2, len(packed))]
	c.a, c.b, c.more = packed[0], packed[1], packed[2:]
	if key < 0 || len(n.Transitions) <= fewTransitions {
		r.free = append(r.free, c)
		return
	}
	r.keyed[key] = append(r.keyed[key], c)
	r.keys[r.fields[key].word] |= r.fields[key].mask()
}

// crowding guesses how poor a key p is: shared resources are marked most of the time.
func crowding(n *flat.Net, p int) int {
	return len(n.Places[p].Watchers)*2 + int(min(n.Initial[p], 1))*3
}

// ready returns the transitions that pass their tests in m, in an order that
// depends on m alone. It writes them to list, which has room for one more than all.
func (r *rule) ready(list []int32, m []uint64) []int32 {
	n := try(r.free, m, list, 0)
	for w, keys := range r.keys {
		for x := m[w] & keys; x != 0; {
			p := r.owner[w<<6|bits.TrailingZeros64(x)]
			x &^= r.fields[p].mask()
			n = try(r.keyed[p], m, list, n)
		}
	}
	return list[:n]
}

func try(candidates []candidate, m []uint64, list []int32, n int) int {
	for i := range candidates {
		c := &candidates[i]
		ok := c.a.holds(m) & c.b.holds(m)
		for j := 0; j < len(c.more) && (j < 2 || ok != 0); j++ {
			ok &= c.more[j].holds(m)
		}
		list[n] = c.transition
		n += ok
	}
	return n
}

// fire appends to b what each of the transitions makes of m. It reports whether
// the results fit the layout.
func (r *rule) fire(b *batch, m []uint64, transitions []int32) bool {
	words, hashes := b.extend(len(transitions), len(m))
	var overflow uint64
	if len(m) == 1 {
		for i, t := range transitions {
			x := m[0]
			if changes := r.changes[t]; len(changes) > 0 {
				overflow |= carries(x, changes[0].plus)
				x += changes[0].plus - changes[0].minus
			}
			words[i], hashes[i] = x, hashWord(0, x)
		}
		return overflow&r.tops[0] == 0
	}
	for i, t := range transitions {
		next := words[i*len(m):][:len(m)]
		for w, x := range m {
			next[w] = x
		}
		for _, c := range r.changes[t] {
			overflow |= carries(m[c.word], c.plus) & r.tops[c.word]
			next[c.word] = m[c.word] + c.plus - c.minus
		}
		hashes[i] = hashOf(next)
	}
	return overflow == 0
}

// dropOutranked keeps those of the ready transitions that no other outranks.
// flags is scratch space by transition, all false before and after.
func dropOutranked(n *flat.Net, ready []int32, flags []bool) []int32 {
	if len(ready) < 2 {
		return ready
	}
	top := n.Transitions[ready[0]].Level
	for _, t := range ready {
		top, flags[t] = max(top, n.Transitions[t].Level), true
	}
	kept := 0
	for i, t := range ready {
		if tr := &n.Transitions[t]; tr.Level == top && !slices.ContainsFunc(tr.Under, func(u int) bool { return flags[u] }) {
			ready[kept], ready[i] = t, ready[kept]
			kept++
		}
	}
	for _, t := range ready {
		flags[t] = false
	}
	return ready[:kept]
}
