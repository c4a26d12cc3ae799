package space

import (
	"iter"
	"math/bits"
)

// A Set holds small numbers, one bit for each.
type Set []uint64

// NewSet returns an empty set with room for the numbers below n.
func NewSet(n int) Set { return make(Set, (n+63)/64) }

// Has reports whether i is in s.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in s.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of s.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Complement returns the numbers below n, the size that s was made for, that s lacks.
func (s Set) Complement(n int) Set {
	result := make(Set, len(s))
	for w, x := range s {
		result[w] = ^x
	}
	if n%64 != 0 {
		result[n>>6] &= 1<<(n&63) - 1
	}
	return result
}

// All yields the members in rising order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, x := range s {
			for ; x != 0; x &= x - 1 {
				if !yield(w<<6 | bits.TrailingZeros64(x)) {
					return
				}
			}
		}
	}
}

// Len returns the number of members.
func (s Set) Len() (n int) {
	for _, x := range s {
		n += bits.OnesCount64(x)
	}
	return n
}

// First returns the least member, or -1.
func (s Set) First() int {
	for i := range s.All() {
		return i
	}
	return -1
}
