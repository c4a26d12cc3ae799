package cone

import (
	"math/bits"
	"slices"
)

type bitset []uint64

func (s bitset) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s bitset) has(i int) bool { return s[i/64]&(1<<(i%64)) != 0 }

// join makes s the union of a and b, and returns its size.
func (s bitset) join(a, b bitset) (size int) {
	for i := range s {
		s[i] = a[i] | b[i]
		size += bits.OnesCount64(s[i])
	}
	return size
}

// within reports whether s is a subset of t, and adds the words read to work.
func (s bitset) within(t bitset, work *int) bool {
	for i, word := range s {
		if word&^t[i] != 0 {
			*work += 1 + i/8
			return false
		}
	}
	*work += 1 + len(s)/8
	return true
}

// A tree finds the rays whose support lies in a given set: a bit pattern tree.
type tree struct {
	common        bitset // to all supports below
	rays          []*ray // of a leaf
	without, with *tree
}

// newTree reorders rays. Unless deep, it makes a single leaf, for few searches.
func newTree(rays []*ray, deep bool) *tree {
	if !deep {
		return &tree{rays: rays}
	}
	t := &tree{common: slices.Clone(rays[0].support)}
	if bit := evenBit(rays); bit >= 0 {
		split := 0
		for i, r := range rays {
			if !r.support.has(bit) {
				rays[i], rays[split] = rays[split], r
				split++
			}
		}
		t.without, t.with = newTree(rays[:split], true), newTree(rays[split:], true)
		for i := range t.common {
			t.common[i] = t.without.common[i] & t.with.common[i]
		}
		return t
	}
	t.rays = rays
	for _, r := range rays {
		for i, word := range r.support {
			t.common[i] &= word
		}
	}
	return t
}

// evenBit returns the bit that best halves a sample of the rays, or -1 if none
// is worth a split.
func evenBit(rays []*ray) int {
	const sample = 16
	if len(rays) < sample {
		return -1
	}
	best, balance := -1, 1
	for w := range rays[0].support {
		var counts [64]int
		var seen uint64
		for k := range sample {
			word := rays[k*len(rays)/sample].support[w]
			for seen |= word; word != 0; word &= word - 1 {
				counts[bits.TrailingZeros64(word)]++
			}
		}
		for ; seen != 0; seen &= seen - 1 {
			i := bits.TrailingZeros64(seen)
			if smaller := min(counts[i], sample-counts[i]); smaller > balance {
				best, balance = w*64+i, smaller
			}
		}
	}
	return best
}

// holdsSubset reports whether a ray other than a and b has its support in set.
func (t *tree) holdsSubset(set bitset, a, b *ray, work *int) bool {
	if !t.common.within(set, work) {
		return false
	}
	if t.with != nil {
		return t.without.holdsSubset(set, a, b, work) || t.with.holdsSubset(set, a, b, work)
	}
	for _, r := range t.rays {
		if r.support.within(set, work) && r != a && r != b {
			return true
		}
	}
	return false
}
