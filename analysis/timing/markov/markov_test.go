package markov_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/markov"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

func solve(t *testing.T, text string) (*flat.Net, *markov.Chain, *markov.Steady) {
	t.Helper()
	n := modeltest.Flat(t, text)
	c, err := markov.Build(t.Context(), n, analysis.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := c.Steady(t.Context(), analysis.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	return n, c, s
}

func near(t rapid.TB, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-8*math.Abs(want)+1e-11) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func TestFiniteQueueHasAGeometricLength(t *testing.T) {
	for _, c := range []struct{ size, load float64 }{{5, 2.0 / 3}, {3000, 0.5}, {3000, 0.9999}, {200, 3}} {
		n, _, s := solve(t, fmt.Sprintf("place Q\n capacity %g\ntransition in: -> Q\n rate %v\ntransition out: Q ->\n after exponential(1)\nmeasure twice = 2*Q\n", c.size, c.load))
		top := math.Pow(c.load, c.size+1)
		mean, empty := c.load/(1-c.load)-(c.size+1)*top/(1-top), (1-c.load)/(1-top)
		near(t, "the length", s.MeanTokens[0], mean)
		near(t, "the measure", s.Measures[0].Mean, 2*mean)
		near(t, "the throughput", s.Throughput[1], 1-empty)
		near(t, "the time marked", s.Marked[0], 1-empty)
		busy, _ := timing.Condition(n, expr.Named("Q"))
		means, _ := s.Means(t.Context(), []*flat.Quantity{busy})
		near(t, "the condition", means[0], 1-empty)
		if want := map[bool]int{true: int(c.size)}[c.load > 1]; s.Likeliest(2)[0] != want {
			t.Error("the likeliest states are", s.Likeliest(2))
		}
	}
}

func TestServersFollowErlangsLossFormula(t *testing.T) {
	blocked := 1.0
	for k := 1.0; k <= 10; k++ {
		blocked = 7 * blocked / (k + 7*blocked)
	}
	for _, service := range []string{"rate 1\n servers inf", "rate 1\n servers 10", "rate Busy"} {
		_, _, s := solve(t, "transition call: !10*Busy -> Busy\n rate 7\ntransition end: Busy ->\n "+service+"\n")
		near(t, service, s.Probabilities[10], blocked)
	}
}

func TestLargeClosedNetworksAgreeWithMeanValueAnalysis(t *testing.T) {
	for jobs, rates := range map[int][]float64{18: {1, 1.1, 1.2, 0.7, 5}, 150: {1, 1.01, 1.02}, 160: {1e-3, 1, 1e4}} {
		_, _, s := solve(t, ring(jobs, rates...))
		if s.Solver != "aggregation" {
			t.Errorf("%v: solved by %s", rates, s.Solver)
		}
		lengths, flow := make([]float64, len(rates)), 0.0
		for k := 1; k <= jobs; k++ {
			round := 0.0
			for i, rate := range rates {
				lengths[i] = (1 + lengths[i]) / rate
				round += lengths[i]
			}
			flow = float64(k) / round
			for i := range lengths {
				lengths[i] *= flow
			}
		}
		for i := range rates {
			near(t, "a queue", s.MeanTokens[i], lengths[i])
			near(t, "a throughput", s.Throughput[i], flow)
		}
	}
}

func TestLoopsAmongVanishingMarkingsCountTheirFirings(t *testing.T) {
	_, c, s := solve(t, "place Try = 1\ntransition go: Idle -> Try\n rate 2\ntransition again: Try -> Back\n weight 1e12\ntransition back: Back -> Try\ntransition done: Try -> Idle\n")
	if c.Len() != 1 || c.Vanishing() != 2 || s.Deadlock != 0 {
		t.Error(c.Len(), c.Vanishing(), s.Summary)
	}
	near(t, "again", s.Throughput[1], 2e12)
	near(t, "done", s.Throughput[3], 2)
}

func TestRunsShareOutAmongClosedClasses(t *testing.T) {
	_, _, s := solve(t, `place Start = 1
transition quick: Start -> Dead
  rate 1
transition slow: Start -> Later
  rate 2
transition end: Later -> Dead
  rate 4
transition live: Later -> A
  rate 4
transition ab: A -> B
  rate 1
transition ba: B -> A
  rate 3
`)
	if len(s.Classes) != 2 || !s.Classes[0].Deadlock || s.Classes[1].Deadlock {
		t.Fatal(s.Classes)
	}
	near(t, "the probability", s.Deadlock, 2.0/3)
	near(t, "the time", s.TimeToDeadlock, 1.0/3+0.5/8)
	near(t, "the throughput", s.Throughput[4], 1.0/3*0.75)
}

func TestRareFailuresKeepTheirDigits(t *testing.T) {
	_, _, s := solve(t, "place Up = 2\ntransition fail: Up -> Down\n rate 1e-9\n servers inf\ntransition mend: Down + ?Up -> Up\n rate 1000\n")
	near(t, "the time to failure", s.TimeToDeadlock, (3e-9+1000)/2e-18)
}

func TestTransientsFollowClosedForms(t *testing.T) {
	for _, speed := range []float64{1, 1e9} {
		n, c, _ := solve(t, fmt.Sprintf("place Up = 1\nplace A = 1\ntransition fail: Up -> Down\n rate 1\ntransition mend: Down -> Up\n rate 3\n"+
			"transition ab: A -> B\n rate %g\ntransition ba: B -> A\n rate %[1]g\n", speed))
		up, _ := n.Quantity(expr.Named("Up"))
		course, err := c.Transient(t.Context(), 2, 8, []*flat.Quantity{up}, nil, analysis.Budget{})
		if err != nil || len(course.Times) != 9 || course.Times[8] != 2 {
			t.Fatal(course, err)
		}
		for i, at := range course.Times {
			near(t, "the availability", course.Curves[0][i], 0.75+0.25*math.Exp(-4*at))
		}
	}
	_, c, s := solve(t, "transition count: !2000*N -> N\n rate 10\n")
	course, err := c.Transient(t.Context(), 100, 3, nil, s, analysis.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "a Poisson probability", course.Probabilities[990], distuv.Poisson{Lambda: 1000}.Prob(990))
	if course, err = c.Transient(t.Context(), 1e15, 3, nil, s, analysis.Budget{}); err != nil || course.MeanTokens[0] != 2000 {
		t.Error(course, err)
	}
}

func TestObstaclesNameTheirNodes(t *testing.T) {
	for _, c := range []struct {
		net, reason string
		kind        timing.ObstacleKind
		witness     int
	}{
		{"transition in: !9*Q -> Q\n rate 2.5 - Q\n", "The rate of in is negative (-0.5) in the marking 3·Q.", timing.Fault, 3},
		{"transition in: !9*Q -> Q\n rate 1/Q\n", "The rate of in is not a finite number in the marking (empty).", timing.Fault, 0},
		{"place s = 1\ntransition go: s -> p\n rate 1\ntransition a: p -> q\ntransition b: q -> p\n", "Time stops: a and b fire forever in zero time.", timing.Fault, 1},
		{"transition in: -> Q\ntransition out: Q ->\n rate 1\n", "Time stops: in fires forever in zero time.", timing.Fault, 1},
		{"transition in: -> Q\n rate 1\ntransition out: Q ->\n rate 0.5*Q\n", "Tokens can pile up in Q without end. Set a capacity, or simulate.", timing.Unbounded, 1},
	} {
		_, err := markov.Build(t.Context(), modeltest.Flat(t, c.net), analysis.Budget{Memory: 1 << 20})
		if o, ok := errors.AsType[*timing.Obstacle](err); !ok || o.Reason.String() != c.reason || o.Kind != c.kind || len(o.Witness) != c.witness {
			t.Errorf("%q: %#v", c.net, err)
		}
	}
	// A rate that falls to zero bounds the net.
	if _, c, _ := solve(t, "transition in: -> Q\n rate 50 - Q\ntransition out: Q ->\n rate 1\n"); c.Len() != 51 || !slices.Equal(c.Path(2), []int{0, 0}) {
		t.Error(c.Len(), c.Path(2))
	}
}

func TestLimitsGiveNoFigures(t *testing.T) {
	n, c, _ := solve(t, kanban(1))
	if _, err := markov.Build(t.Context(), n, analysis.Budget{Memory: 5000}); !errors.Is(err, analysis.ErrMemory) {
		t.Error(err)
	}
	if s, err := c.Steady(t.Context(), analysis.Budget{Memory: 5000}); s != nil || !errors.Is(err, analysis.ErrMemory) {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if s, err := c.Steady(ctx, analysis.Budget{}); s != nil || !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
