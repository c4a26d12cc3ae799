package clocked_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/simulate/clocked"
)

const finiteQueue = `
const Load = 2
transition arrive: !5*Queue -> Queue
  rate Load
transition serve: Queue -> Checked
  rate 3
transition pass: Checked ->
  weight 9
transition scrap: Checked ->
measure full = Queue = 5
`

const carRental = `
place Cars = 10
  delay 1
place Home1 = 2
  delay 1
place Home2 = 3
  delay 4
place Out1
  delay 3
place Out2
  delay 2
place Garage
  delay 2
transition T1: Cars + Home1 -> Out1
transition T2: Cars + Home2 -> Out2
transition T3: Out1 -> Home1 + Garage
transition T4: Out2 -> Home2 + Garage
transition T5: Garage -> Cars
`

func at(time int64) *big.Rat { return big.NewRat(time, 1) }

var usual = clocked.Options{Until: at(4100), Warmup: at(100), Runs: 12, Seed: 1}

func batch(t *testing.T, text string, o clocked.Options) *clocked.Result {
	t.Helper()
	r, err := clocked.Batch(t.Context(), modeltest.Flat(t, text), o, analysis.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// near wants an interval that is narrow, and that holds want when doubled.
func near(t *testing.T, what string, got clocked.Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Mean-want) <= 2*got.HalfWidth+1e-9 && got.HalfWidth <= 0.08*want+1e-9) {
		t.Errorf("%s is %v, want %.6g", what, got, want)
	}
}

func TestBatchAgreesWithClosedForms(t *testing.T) {
	type figures map[string]float64
	source := "transition arrive: -> Q\n  rate 1\n"
	for name, c := range map[string]struct {
		net  string
		want figures
	}{
		"M/M/1/5": {finiteQueue, figures{
			"tokens in Queue": 946.0 / 665, "throughput of serve": 1266.0 / 665, "throughput of scrap": 126.6 / 665,
			"waiting time in Queue": 946.0 / 1266, "utilization of serve": 422.0 / 665, "full": 32.0 / 665, "tokens in Checked": 0,
		}},
		"M/M/2":             {source + "transition serve: Q ->\n  rate 1\n  servers 2", figures{"tokens in Q": 4.0 / 3}},
		"M/M/inf":           {source + "transition serve: Q ->\n  rate 0.25\n  servers inf", figures{"tokens in Q": 4, "waiting time in Q": 4}},
		"M/M/inf by a rate": {source + "transition serve: Q ->\n  rate 0.25*Q", figures{"tokens in Q": 4}},
		"M/D/1":             {source + "transition serve: Q ->\n  after 0.5", figures{"tokens in Q": 0.75, "utilization of serve": 0.5}},
		"M/E2/1":            {source + "transition serve: Q ->\n  after erlang(2, 4)", figures{"tokens in Q": 0.875}},
		"M/U/1":             {source + "transition serve: Q ->\n  interval (0,1)", figures{"tokens in Q": 0.5 + 1.0/3}},
		"M/D/1 by a duration": {source + "place Idle = 1\ntransition serve: Q + Idle -> Idle\n  duration 0.5",
			figures{"waiting time in Q": 0.25, "utilization of serve": 0.5}},
		"M/D/inf by a delay": {"place Q\n  delay 2.5\n" + source + "transition leave: Q ->", figures{"tokens in Q": 2.5}},
		"Erlang loss, with room kept for tokens under way": {
			"place Out\n  capacity 2\ntransition call: -> Out\n  rate 1\n  duration 1\ntransition end: Out ->", figures{"throughput of call": 0.8}},
		"two tokens, three states": {
			"place p2 = 2\ntransition t1: p2 -> p1\n  rate 1\ntransition t2: p2 -> p3\n  rate 2\ntransition t3: p2 -> p3\n  rate 3\n" +
				"transition t4: p1 -> p2\n  rate 4\ntransition t5: p3 -> p2\n  rate 5\n  servers inf",
			figures{"tokens in p1": 10.0 / 49, "tokens in p2": 52.0 / 49, "throughput of t3": 108.0 / 49, "throughput of t5": 180.0 / 49}},
		"a loop of immediate transitions with a way out": {
			source + "transition retry: Q -> Q\n  weight 3\ntransition leave: Q ->", figures{"throughput of retry": 3}},
		"a tie goes by weight": {
			"place p = 1\ntransition a: p -> p\n  after 1\n  weight 3\ntransition b: p -> p\n  after 1", figures{"throughput of a": 0.75}},
		"weights follow the marking": {
			"place W = 3\n" + source + "transition a: Q ->\n  weight W\ntransition b: Q ->\ntransition c: Q ->\n  weight W-3",
			figures{"throughput of a": 0.75, "throughput of c": 0}},
		"each law": {
			"transition a: ->\n  after normal(0, 1)\ntransition b: ->\n  after lognormal(0, 0.5)\ntransition c: ->\n  after weibull(2, 3)\n" +
				"transition d: ->\n  after exponential(4)\ntransition e: ->\n  after uniform(1, 3)\ntransition f: ->\n  interval [3,inf)",
			figures{
				"throughput of a": math.Sqrt(math.Pi / 2), "throughput of b": math.Exp(-0.125), "throughput of c": 1 / (3 * math.Gamma(1.5)),
				"throughput of d": 4, "throughput of e": 0.5, "throughput of f": 0.25,
			}},
	} {
		t.Run(name, func(t *testing.T) {
			all := named(batch(t, c.net, usual))
			for name, want := range c.want {
				got, ok := all[name]
				if !ok {
					t.Fatalf("no figure for %s", name)
				}
				near(t, name, got, want)
			}
		})
	}
}

func named(r *clocked.Result) map[string]clocked.Estimate {
	all := map[string]clocked.Estimate{}
	for _, m := range r.Measures {
		all[m.Name] = m.Estimate
	}
	for i, p := range r.Places {
		name := r.Net.Places[i].Name
		all["tokens in "+name], all["waiting time in "+name] = p.Tokens, p.Waiting
	}
	for i, t := range r.Transitions {
		name := r.Net.Transitions[i].Name
		all["throughput of "+name], all["utilization of "+name] = t.Throughput, t.Utilization
	}
	return all
}

func TestFixedDelaysGiveExactFrequencies(t *testing.T) {
	r := batch(t, carRental, clocked.Options{Until: at(1320), Warmup: at(120), Runs: 2})
	for i, want := range []float64{0.5, 0.5, 0.5, 0.5, 1} {
		if got := r.Transitions[i].Throughput; got != (clocked.Estimate{Mean: want}) {
			t.Errorf("T%d fires at %#v, want %v", i+1, got, want)
		}
	}
}

func TestDistributionOfTokens(t *testing.T) {
	queue := batch(t, finiteQueue, usual).Places[0]
	if len(queue.Distribution) != 6 || queue.Max != 5 || queue.Peak.Mean != 5 {
		t.Fatalf("got %+v", queue)
	}
	for k, share := range queue.Distribution {
		near(t, fmt.Sprint("the share of ", share.Low), share.Estimate, 243.0/665*math.Pow(2.0/3, float64(k)))
	}
	next := int64(0)
	for _, share := range batch(t, "transition t: -> p\n  after 1", clocked.Options{Until: at(1024), Runs: 1}).Places[0].Distribution {
		if share.Low != next || share.Mean != float64(share.High-share.Low+1)/1024 {
			t.Fatalf("after %d tokens comes %+v", next, share)
		}
		next = share.High + 1
	}
	if next != 1024 {
		t.Errorf("the classes end at %d", next)
	}
}

func TestIntervalsHoldTheTruthNineteenTimesInTwenty(t *testing.T) {
	n := modeltest.Flat(t, finiteQueue)
	var tokens, waiting int
	for seed := range uint64(400) {
		r, err := clocked.Batch(t.Context(), n, clocked.Options{Until: at(110), Warmup: at(10), Runs: 4, Seed: seed}, analysis.Budget{Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		if e := r.Places[0].Tokens; math.Abs(e.Mean-946.0/665) <= e.HalfWidth {
			tokens++
		}
		if e := r.Places[0].Waiting; math.Abs(e.Mean-946.0/1266) <= e.HalfWidth {
			waiting++
		}
	}
	if min(tokens, waiting) < 367 || max(tokens, waiting) > 393 {
		t.Errorf("of 400 intervals, %d and %d hold the truth, want about 380", tokens, waiting)
	}
}

func TestResultDoesNotDependOnWorkers(t *testing.T) {
	n := modeltest.Flat(t, finiteQueue)
	digest := func(seed uint64, workers int) string {
		r, err := clocked.Batch(t.Context(), n, clocked.Options{Until: at(200), Runs: 23, Seed: seed}, analysis.Budget{Workers: workers})
		if err != nil {
			t.Fatal(err)
		}
		return fmt.Sprintf("%#v %#v %#v", r.Places, r.Transitions, r.Measures)
	}
	want := digest(5, 1)
	for _, workers := range []int{2, 3, 64} {
		if digest(5, workers) != want {
			t.Errorf("%d workers change the result", workers)
		}
	}
	if digest(6, 1) == want {
		t.Error("the seed changes nothing")
	}
}

func TestFaultsNameTheirNodes(t *testing.T) {
	for _, c := range []struct {
		net, want string
		culprits  []int
	}{
		{"place s = 1\ntransition go: s -> p\n  after 2\ntransition a: p -> q\ntransition b: q -> p", "at time 2, a and b fire in a loop that never lets time pass", []int{1, 2}},
		{"transition flood: -> p\n  duration 1", "flood fires in a loop", []int{0}},
		{"transition t: ->\n  interval [0,0]", "t fires in a loop", []int{0}},
		{"transition fill: -> Q\n  rate 2.5 - Q", "the rate of fill is negative (-0.5) when Q = 3", []int{0}},
		{"transition fill: -> Q\n  rate 1/Q", "the rate of fill is not a finite number when Q = 0", []int{0}},
		{"place Q = 1\ntransition t: Q ->\n  weight Q - 2", "the weight of t is negative (-1) when Q = 1", []int{0}},
		{"transition t: -> 400000000000000000*p\n  after 1", "at time 3, p would hold more than 10^18 tokens", nil},
	} {
		_, err := clocked.Batch(t.Context(), modeltest.Flat(t, c.net), usual, analysis.Budget{Workers: 1})
		if _, culprits := clocked.Culprits(err); err == nil || !strings.Contains(err.Error(), c.want) || !slices.Equal(culprits, c.culprits) {
			t.Errorf("%s\ngot %v %v, want %s", c.net, err, culprits, c.want)
		}
	}
}

func TestWhatIsNoFault(t *testing.T) {
	once := clocked.Options{Until: at(10), Runs: 1}
	if r := batch(t, "place p = 1200000\ntransition t: p -> q", once); r.Firings != 1200000 || r.Dead != 1 {
		t.Errorf("a stock that drains at once: %s", r.Summary())
	}
	if r := batch(t, "place V = 1\ntransition settle: V ->\ntransition t: ->\n  rate 5 - 9*V", once); r.Firings < 20 {
		t.Errorf("a rate that is negative for no time: %d firings", r.Firings)
	}
}

func TestBatchThatIsStoppedGivesWhatItHas(t *testing.T) {
	n := modeltest.Flat(t, finiteQueue)
	for _, c := range []struct {
		o    clocked.Options
		want string
	}{
		{clocked.Options{Until: at(1e12), Runs: 2}, "before any run was complete"},
		{clocked.Options{Until: at(1e12), Warmup: at(1e11), Runs: 2}, "before anything was observed"},
		{clocked.Options{Until: at(10), Runs: 1e9}, "before all 1000000000 runs were made"},
	} {
		ctx, stop := context.WithCancel(t.Context())
		r, err := clocked.Batch(ctx, n, c.o, analysis.Budget{Workers: 1, Progress: func(analysis.Progress) { stop() }})
		stop()
		if err != nil || !errors.Is(r.Stopped, context.Canceled) || !strings.Contains(r.Summary().String(), c.want) {
			t.Fatalf("got %+v, %v, want %s", r, err, c.want)
		}
		if known := !math.IsNaN(r.Places[0].Tokens.Mean); known != (c.o.Warmup == nil) {
			t.Errorf("%s: the mean is %v", r.Summary(), r.Places[0].Tokens)
		}
	}
	hoard := modeltest.Flat(t, "place p\n  delay 1e9\ntransition t: -> p\n  rate 1")
	r, err := clocked.Batch(t.Context(), hoard, clocked.Options{Until: at(1e9), Runs: 1}, analysis.Budget{Memory: 1 << 20})
	if err != nil || r.Stopped != analysis.ErrMemory {
		t.Errorf("got %+v, %v, want a stop at the memory budget", r, err)
	}
}

func TestSweepFollowsAConstant(t *testing.T) {
	drawn := modeltest.Drawn(t, finiteQueue)
	points, err := clocked.Sweep(t.Context(), drawn, "Load", []*big.Rat{at(2), at(3)}, usual, analysis.Budget{})
	if err != nil || len(points) != 2 {
		t.Fatal(points, err)
	}
	near(t, "full at 2", points[0].Measures[0].Estimate, 32.0/665)
	near(t, "full at 3", points[1].Measures[0].Estimate, 1.0/6)
	_, err = clocked.Sweep(t.Context(), drawn, "Load", []*big.Rat{at(-1)}, usual, analysis.Budget{})
	if err == nil || !strings.Contains(err.Error(), "with Load = -1: transition arrive") {
		t.Errorf("a negative rate gives %v", err)
	}
}
