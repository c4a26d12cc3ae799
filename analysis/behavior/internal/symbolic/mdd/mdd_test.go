package mdd

import (
	"errors"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
)

// vectorOf spells a number below 64 in base 4, so that a word is the twin of a set.
func vectorOf(i int) []uint32 { return []uint32{uint32(i % 4), uint32(i / 4 % 4), uint32(i / 16)} }

func setOf(f *Forest, word uint64) (n Node) {
	for i := range 64 {
		if word>>i&1 != 0 {
			n = f.Union(n, f.Single(vectorOf(i)))
		}
	}
	return n
}

func TestSetsAgreeWithBitsAcrossCollections(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, x := New(&Pool{Limit: 1 << 20}), rapid.Uint64().Draw(t, "x")
		a := f.Keep(setOf(f, x))
		for range 10 {
			y := rapid.Uint64().Draw(t, "y")
			b := setOf(f, y)
			for word, n := range map[uint64]Node{x | y: f.Union(a, b), x & y: f.Intersection(a, b), x &^ y: f.Difference(a, b)} {
				for i := range 64 {
					if f.Has(n, vectorOf(i)) != (word>>i&1 != 0) || i == 0 && n != setOf(f, word) {
						t.Fatalf("%x and %x do not give %x", x, y, word)
					}
				}
			}
			f.Collect()
		}
	})
}

func TestGarbageFitsAPoolThatLiveNodesOverflow(t *testing.T) {
	for _, keep := range []bool{false, true} {
		pool := &Pool{Limit: 100_000}
		f, random := New(pool), rand.New(rand.NewPCG(1, 1))
		err := f.Try(func() {
			for range 2000 {
				if n := setOf(f, random.Uint64()); keep {
					f.Keep(n)
				}
				f.Tidy()
			}
		})
		if keep != errors.Is(err, analysis.ErrMemory) || f.Collections == 0 {
			t.Errorf("keeping %v: got %v after %d collections", keep, err, f.Collections)
		}
		if f.Close(); pool.Left() != pool.Limit {
			t.Errorf("%d bytes were not given back", pool.Limit-pool.Left())
		}
	}
}
