package control

import (
	"iter"
	"math/big"
)

// Firings yields each step of the recording with its time.
func (r *Recording) Firings() iter.Seq2[*big.Rat, []int] {
	return func(yield func(*big.Rat, []int) bool) {
		for _, f := range r.frames {
			if f.fired != nil && !yield(f.time, f.fired) {
				return
			}
		}
	}
}
