package chance

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestGeneratorIsXoshiro(t *testing.T) {
	s := Source{1, 2, 3, 4}
	for _, want := range []uint64{11520, 0, 1509978240, 1215971899390074240} {
		if got := s.next(); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

func TestFunctionsAgreeWithPackageMath(t *testing.T) {
	s := New(1, 0)
	for range 100_000 {
		x := (s.Uniform() - 0.5) * math.Pow(1400, s.Uniform())
		y := math.Exp(x)
		if math.Abs(exp(x)/y-1) > 1e-13 || math.Abs(log(y)-math.Log(y)) > 1e-15*max(1, math.Abs(x)) {
			t.Fatalf("exp(%v) = %v, log(%v) = %v", x, exp(x), y, log(y))
		}
	}
}

type law interface {
	CDF(float64) float64
	Mean() float64
	Variance() float64
}

// truncated is a normal law without its negative part.
type truncated struct{ whole distuv.Normal }

func (n truncated) CDF(x float64) float64 { return 1 - n.whole.Survival(x)/n.whole.Survival(0) }

func (n truncated) Mean() float64 {
	return n.whole.Mu + n.whole.Variance()*n.whole.Prob(0)/n.whole.Survival(0)
}

func (n truncated) Variance() float64 { return n.whole.Variance() - n.Mean()*(n.Mean()-n.whole.Mu) }

func TestSamplersHaveTheMomentsAndShapeOfTheirLaws(t *testing.T) {
	s := New(7, 0)
	for name, c := range map[string]struct {
		draw func() float64
		law  law
	}{
		"uniform":     {s.Uniform, distuv.Uniform{Max: 1}},
		"exponential": {s.Exponential, distuv.Exponential{Rate: 1}},
		"erlang 1":    {func() float64 { return s.Erlang(1, 2) }, distuv.Gamma{Alpha: 1, Beta: 2}},
		"erlang 40":   {func() float64 { return s.Erlang(40, 3) }, distuv.Gamma{Alpha: 40, Beta: 3}},
		"normal":      {func() float64 { return s.Normal(1, 2) }, truncated{distuv.Normal{Mu: 1, Sigma: 2}}},
		"lognormal":   {func() float64 { return s.LogNormal(-1, 0.5) }, distuv.LogNormal{Mu: -1, Sigma: 0.5}},
		"weibull":     {func() float64 { return s.Weibull(1.5, 3) }, distuv.Weibull{K: 1.5, Lambda: 3}},
	} {
		const n = 100_000
		s = New(7, 0)
		sample := make([]float64, n)
		for i := range sample {
			sample[i] = c.draw()
		}
		mean, variance := stat.MeanVariance(sample, nil)
		if math.Abs(mean-c.law.Mean()) > 4*math.Sqrt(variance/n) || math.Abs(variance/c.law.Variance()-1) > 0.04 {
			t.Errorf("%s: mean %v and variance %v, want %v and %v", name, mean, variance, c.law.Mean(), c.law.Variance())
		}
		slices.Sort(sample)
		for i := 0; i < n; i += 100 {
			// Kolmogorov's bound at 0.1%
			if got := c.law.CDF(sample[i]); math.Abs(got-float64(i)/n) > 1.95/math.Sqrt(n) {
				t.Fatalf("%s: quantile %v lies at %v", name, float64(i)/n, got)
			}
		}
	}
}
