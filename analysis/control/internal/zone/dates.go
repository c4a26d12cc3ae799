package zone

import (
	"math/big"
	"slices"
)

// A Span says that instant To comes exactly Length after instant From or, unless
// Exact, less than that.
type Span struct {
	From, To int
	Length   *big.Rat
	Exact    bool
}

// Dates returns rising dates for the instants 0 to last that meet the spans, which
// must be possible. Instants are one unit apart where they can be, else a smaller
// power of ten. All lengths are multiples of grain. It calls tick as it works.
func Dates(last int, spans []Span, grain *big.Rat, tick func()) []*big.Rat {
	gap, tenth := big.NewRat(1, 1), big.NewRat(1, 10)
	fine := new(big.Rat).Quo(grain, big.NewRat(int64(last)+1, 1))
	for ; ; gap = new(big.Rat).Mul(gap, tenth) {
		if dates := earliest(last, spans, gap, gap, 30, tick); dates != nil {
			return dates
		}
		if gap.Cmp(fine) < 0 {
			return earliest(last, spans, new(big.Rat), gap, last+3, tick)
		}
	}
}

// earliest is the method of Bellman and Ford, with "less" read as less by margin.
// It returns nil if so many sweeps do not do.
func earliest(last int, spans []Span, gap, margin *big.Rat, sweeps int, tick func()) []*big.Rat {
	type wait struct {
		from, to int
		least    *big.Rat
	}
	var forward, backward []wait
	dates := slices.Repeat([]*big.Rat{new(big.Rat)}, last+1)
	for i := range last {
		forward = append(forward, wait{i, i + 1, gap})
	}
	for _, s := range slices.Backward(spans) {
		back := new(big.Rat).Neg(s.Length)
		if s.Exact {
			forward = append(forward, wait{s.From, s.To, s.Length})
		} else {
			back.Add(back, margin)
		}
		backward = append(backward, wait{s.To, s.From, back})
	}
	slices.SortStableFunc(forward, func(a, b wait) int { return a.to - b.to })
	waits := slices.Concat(forward, backward)
	for ; sweeps > 0 && dates[0].Sign() == 0; sweeps-- {
		settled := true
		for _, w := range waits {
			if date := new(big.Rat).Add(dates[w.from], w.least); date.Cmp(dates[w.to]) > 0 {
				dates[w.to], settled = date, false
			}
			tick()
		}
		if settled {
			return dates
		}
	}
	return nil
}
