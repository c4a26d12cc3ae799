package clocked

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/simulate/clocked/internal/engine"
)

// moments are a running mean and sum of squared deviations, by Welford's method.
// The zero value stands for any number of zeros. Here and below, products are
// converted so that no platform fuses them with a sum.
type moments struct{ mean, squares float64 }

// add takes the nth value, and returns how far it was from the former mean.
func (m *moments) add(x, n float64) float64 {
	d := x - m.mean
	m.mean += d / n
	m.squares += float64(d * (x - m.mean))
	return d
}

// sums gather the runs of a batch.
type sums struct {
	net         *flat.Net
	names       []string // of the measures
	from, until float64
	runs, dead  int
	firings     int64

	places      []placeSums
	transitions []struct{ throughput, utilization moments }
	measures    []moments
}

type placeSums struct {
	tokens, outflow, peak moments
	cross                 float64 // the sum of the products of the deviations of tokens and outflow
	max                   int64
	bins                  []moments
}

func newSums(n *flat.Net, measures []string, from float64) *sums {
	return &sums{
		net: n, names: measures, from: from, until: math.Inf(1),
		places:      make([]placeSums, len(n.Places)),
		transitions: make([]struct{ throughput, utilization moments }, len(n.Transitions)),
		measures:    make([]moments, len(measures)),
	}
}

func (s *sums) add(e *engine.Engine) {
	s.runs++
	s.until = min(s.until, e.Time)
	if e.Dead() {
		s.dead++
	}
	n, span := float64(s.runs), e.Time-s.from
	for p, tally := range e.Places {
		sum := &s.places[p]
		d := sum.tokens.add(tally.Area/span, n)
		sum.outflow.add(tally.Left/span, n)
		sum.cross += float64(d * (tally.Left/span - sum.outflow.mean))
		sum.peak.add(float64(tally.Max), n)
		sum.max = max(sum.max, tally.Max)
		sum.bins = append(sum.bins, make([]moments, max(len(tally.Histogram)-len(sum.bins), 0))...)
		for bin := range sum.bins {
			var time float64
			if bin < len(tally.Histogram) {
				time = tally.Histogram[bin]
			}
			sum.bins[bin].add(time/span, n)
		}
	}
	for t, tally := range e.Nodes[len(e.Places):] {
		s.firings += tally.Fired
		s.transitions[t].throughput.add(float64(tally.Fired)/span, n)
		s.transitions[t].utilization.add(tally.Busy/span, n)
	}
	for i, m := range e.Measures {
		s.measures[i].add(m.Area/span, n)
	}
}

func (s *sums) result() *Result {
	n, factor := float64(s.runs), math.NaN()
	if s.runs > 1 {
		// The last digits of the quantile vary with the platform.
		quantile := math.Round(distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)*1e6) / 1e6
		factor = quantile / math.Sqrt(n*(n-1))
	}
	estimate := func(m moments) Estimate {
		if s.runs == 0 || math.IsNaN(m.mean) || math.IsInf(m.mean, 0) {
			return Estimate{math.NaN(), math.NaN()}
		}
		return Estimate{m.mean, factor * math.Sqrt(max(m.squares, 0))}
	}
	r := &Result{Runs: s.runs, Warmup: s.from, Until: s.until, Firings: s.firings, Dead: s.dead, Net: s.net}
	for _, sum := range s.places {
		place := PlaceResult{Tokens: estimate(sum.tokens), Max: sum.max, Peak: estimate(sum.peak), Waiting: estimate(sum.stay())}
		for bin, m := range sum.bins {
			if m.mean > 0 {
				place.Distribution = append(place.Distribution, Share{engine.BinStart(bin), engine.BinStart(bin+1) - 1, estimate(m)})
			}
		}
		r.Places = append(r.Places, place)
	}
	for _, sum := range s.transitions {
		r.Transitions = append(r.Transitions, TransitionResult{estimate(sum.throughput), estimate(sum.utilization)})
	}
	for i, m := range s.measures {
		r.Measures = append(r.Measures, Measure{s.names[i], estimate(m)})
	}
	return r
}

// stay is the ratio of the mean tokens to the mean outflow, with the spread that
// the delta method gives it. A mean of the runs' own ratios would be biased.
func (s placeSums) stay() moments {
	ratio := s.tokens.mean / s.outflow.mean
	squares := s.tokens.squares - float64(2*ratio*s.cross) + float64(ratio*ratio*s.outflow.squares)
	return moments{ratio, squares / (s.outflow.mean * s.outflow.mean)}
}
