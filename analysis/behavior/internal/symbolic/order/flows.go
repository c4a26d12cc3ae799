package order

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
)

const (
	prime    = 1<<31 - 1
	flowWork = 3_000_000 // terms that one call of shorten may combine
)

// A flow is a place invariant modulo a prime, which is exact enough for a heuristic.
// Its terms are sorted.
type flow []term

type term struct {
	at    int // a place, or its position
	value uint64
}

func flowOf(v analysis.Vector) flow {
	var f flow
	for _, t := range v {
		if value := new(big.Int).Mod(t.Value, big.NewInt(prime)).Uint64(); value != 0 {
			f = append(f, term{t.Node, value})
		}
	}
	return f
}

// cancel returns the combination of f and g in which their terms x and y cancel.
func cancel(f, g flow, x, y term) flow {
	sum := make(flow, 0, len(f)+len(g))
	for len(f)+len(g) > 0 {
		var t term
		fromF, fromG := len(g) == 0 || len(f) > 0 && f[0].at <= g[0].at, len(f) == 0 || len(g) > 0 && g[0].at <= f[0].at
		if fromF {
			t, f = term{f[0].at, f[0].value * y.value}, f[1:]
		}
		if fromG {
			t, g = term{g[0].at, t.value + g[0].value*(prime-x.value)}, g[1:]
		}
		if t.value %= prime; t.value != 0 {
			sum = append(sum, t)
		}
	}
	return sum
}

// shorten returns a basis of the same flows in which no two start or end at the same
// place of a sequence. Then as few as possible cross each cut of it, and each of those is a
// number that the diagram must carry across (Amparore, Ciardo, Donatelli and Miner).
func shorten(ctx context.Context, flows []flow, places []int) []flow {
	at, work := positions(places), 0
	starts, ends := make([]flow, len(places)), make([]flow, len(places))
	for _, f := range flows {
		f = slices.Clone(f)
		for i := range f {
			f[i].at = at[f[i].at]
		}
		slices.SortFunc(f, func(a, b term) int { return a.at - b.at })
		for len(f) > 0 && starts[f[0].at] != nil {
			g := starts[f[0].at]
			if g[len(g)-1].at > f[len(f)-1].at {
				starts[f[0].at] = f
			}
			if f, work = cancel(f, g, f[0], g[0]), work+len(f)+len(g); work > flowWork || ctx.Err() != nil {
				return flows
			}
		}
		if len(f) > 0 {
			starts[f[0].at] = f
		}
	}
	var short []flow
	for _, f := range slices.Backward(starts) {
		if f == nil {
			continue
		}
		for g := ends[f[len(f)-1].at]; g != nil; g = ends[f[len(f)-1].at] {
			if f, work = cancel(f, g, f[len(f)-1], g[len(g)-1]), work+len(f)+len(g); work > flowWork || ctx.Err() != nil {
				return flows
			}
		}
		ends[f[len(f)-1].at], f = f, slices.Clone(f)
		for i := range f {
			f[i].at = places[f[i].at]
		}
		short = append(short, f)
	}
	return short
}

// bits estimates how much a diagram must remember to carry a flow across a cut.
func (p *Planner) bits(f flow) float64 {
	most := int64(1)
	for _, t := range f {
		most = max(most, p.net.Initial[t.at])
	}
	return math.Log2(float64(most + 1))
}
