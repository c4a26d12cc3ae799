package periodic_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/periodic"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

// net reads a text in which ";" ends a line and "," starts an attribute.
func net(t rapid.TB, text string) *flat.Net {
	t.Helper()
	return modeltest.Flat(t, strings.NewReplacer("; ", "\n", ", ", "\n  ").Replace(text)+"\n")
}

func run(t rapid.TB, n *flat.Net) *periodic.Regime {
	t.Helper()
	r, err := periodic.Run(context.Background(), n, nil, analysis.Budget{Memory: 64 << 20})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func fractions(list []*big.Rat) string {
	var texts []string
	for _, x := range list {
		texts = append(texts, x.RatString())
	}
	return strings.Join(texts, " ")
}

const rental = "place Cars = %d, delay 1; place Home1 = %d, delay 1; place Home2 = %d, delay 4; place Out1, delay 3; place Out2, delay 2; place Garage, delay 2; " +
	"transition T1: Cars + Home1 -> Out1; transition T2: Cars + Home2 -> Out2; transition T3: Out1 -> Home1 + Garage; " +
	"transition T4: Out2 -> Home2 + Garage; transition T5: Garage -> Cars"

func TestExactFrequencies(t *testing.T) {
	for _, c := range []struct{ net, frequencies, summary string }{
		{fmt.Sprintf(rental, 10, 2, 3), "1/2 1/2 1/2 1/2 1", "From time 2 on, the net repeats itself with a period of 12."},
		{fmt.Sprintf(rental, 10_000_000, 2_000_000, 3_000_000), "500000 500000 500000 500000 1000000", "period of 12."},
		{"place p = 2; transition a: p -> 3*q, duration 1/3; transition b: 3*q -> p, duration 0.25", "24/7 24/7", "period of 7/12."},
		{"place p = 5; transition a: p -> p, after 2", "1/2", "period of 2."},
		{"transition in: -> Q, after 2; transition out: Q ->, after 3", "1/2 1/3", "Tokens pile up in Q."},
		{"place Stock = 3; transition use: Stock ->, after 1.5", "0", "The net ends in a deadlock at time 4.5."},
		{"place M = 1; place A = 1; place B = 1; transition a: M + A -> M + A, duration 2; transition b: M + B -> M + B, duration 3; priority a > b", "1/2 0", "period of 2."},
		{"place M = 1; place A = 1, delay 1; place B = 1, delay 1; transition a: M + A -> M + A, duration 2; transition b: M + B -> M + B, duration 3", "1/5 1/5", "all have its frequencies."},
	} {
		if r := run(t, net(t, c.net)); fractions(r.Frequencies) != c.frequencies || !strings.HasSuffix(r.Summary.String(), c.summary) || r.Unique.Answer != analysis.Yes {
			t.Errorf("%s: %s. %s", c.net, fractions(r.Frequencies), r.Summary)
		}
	}
}

func TestConflictsAreNamedAndSettledByWeight(t *testing.T) {
	r := run(t, net(t, "place p = 1; transition a: p -> p, duration 1, weight 3; transition b: p -> p, duration 5"))
	if r.Frequencies != nil || r.Unique.Answer != analysis.No || r.Unique.Reason.String() != "The frequencies depend on the choices among a and b." {
		t.Error(r.Unique)
	}
	if math.Abs(r.Throughput[0]-0.375) > 1e-12 || math.Abs(r.Throughput[1]-0.125) > 1e-12 {
		t.Error(r.Throughput)
	}
	// The conflict shows only if c fires before a.
	r = run(t, net(t, "place p = 1; place q = 1; transition a: p -> x; transition c: q -> r; transition b: p + r -> y; transition on: x -> x, duration 1"))
	if r.Unique.Answer != analysis.No || math.Abs(r.Deadlock-0.25) > 1e-12 {
		t.Error(r.Unique, r.Deadlock)
	}
}

func TestLoopsInZeroTimeAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"transition in: -> Q, duration 2": "in fires",
		"place s = 1; transition go: s -> p, duration 1; transition a: p -> q; transition b: q -> p + Count": "a and b fire",
		"place p = 1; place d, delay 1; transition a: p -> p; transition b: p -> p":                          "a and b fire",
	} {
		_, err := periodic.Run(t.Context(), net(t, text), nil, analysis.Budget{Memory: 1 << 20})
		if o, ok := errors.AsType[*timing.Obstacle](err); !ok || o.Kind != timing.Fault || o.Reason.String() != "Time stops: "+want+" forever in zero time." {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestBoundsNameTheBottleneck(t *testing.T) {
	for _, c := range []struct {
		cars, home1, home2 int
		max, summary       string
		ownSpeed           analysis.Answer
	}{
		{10, 2, 3, "1/2 1/2 1/2 1/2 1", "The bottlenecks are Home1 + Out1 and Home2 + Out2.", analysis.No},
		{3, 2, 3, "1/2 1/2 1/2 1/2 7/12", "The bottlenecks are Cars + Out1 + Out2 + Garage and Home2 + Out2.", analysis.No},
		{1, 2, 3, "1/6 1/5 1/6 1/5 1/5", "The bottleneck is Cars + Out1 + Out2 + Garage.", analysis.No},
	} {
		n := net(t, fmt.Sprintf(rental, c.cars, c.home1, c.home2))
		b, err := periodic.Bound(t.Context(), n, analysis.Budget{})
		if err != nil || fractions(b.Max) != c.max || b.Summary.String() != c.summary || run(t, n).OwnSpeed.Answer != c.ownSpeed {
			t.Error(c, fractions(b.Max), b.Summary, err)
		}
	}
	n := net(t, "place p = 2, delay 1; place q, delay 3; transition a: p -> q; transition b: q -> p")
	r := run(t, n)
	b, _ := periodic.Bound(t.Context(), n, analysis.Budget{})
	if l := b.Limits[0]; r.OwnSpeed.Answer != analysis.Yes || l.Load(r) != 1 || l.Formula(n) != "3·F(a) + F(b) ≤ 2" {
		t.Error(r.OwnSpeed, l.Load(r), l.Formula(n))
	}
}

func TestTheCycleTimeOfAMarkedGraphIsThatOfItsRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 5).Draw(t, "transitions")
		in, out := make([][]string, size), make([][]string, size)
		var lines []string
		for p := range size + rapid.IntRange(0, 4).Draw(t, "chords") {
			from, to := p, (p+1)%size
			if p >= size {
				from, to = rapid.IntRange(0, size-1).Draw(t, "from"), rapid.IntRange(0, size-1).Draw(t, "to")
			}
			name := fmt.Sprint("p", p)
			out[from], in[to] = append(out[from], name), append(in[to], name)
			lines = append(lines, fmt.Sprintf("place %s = %d, delay %d/2%s", name, (rapid.IntRange(0, 3).Draw(t, "tokens")+1)%4, rapid.IntRange(1, 7).Draw(t, "delay"),
				rapid.SampledFrom([]string{"", "", "", ", capacity 3"}).Draw(t, "capacity")))
		}
		for u := range size {
			lines = append(lines, fmt.Sprintf("transition t%d: %s -> %s%s", u, strings.Join(in[u], " + "), strings.Join(out[u], " + "),
				rapid.SampledFrom([]string{"", ", duration 2", ", after 1", ", after 3"}).Draw(t, "clock")))
		}
		n := net(t, strings.Join(lines, "; "))
		c, err := periodic.CriticalCircuit(context.Background(), n)
		if err != nil {
			t.Fatal(err)
		}
		want := new(big.Rat)
		if c.CycleTime != nil {
			want.Inv(c.CycleTime)
		}
		if r := run(t, n); r.Frequencies == nil || r.Frequencies[0].Cmp(want) != 0 {
			t.Fatal(c.Summary, r.Summary, r.Throughput)
		}
	})
}

// BenchmarkRun follows a line of 200 machines with small buffers between them.
func BenchmarkRun(b *testing.B) {
	var lines []string
	for i := range 200 {
		lines = append(lines, fmt.Sprintf("place b%d = %d, capacity 3; place m%[1]d = 1", i, i%2))
	}
	for i := range 200 {
		lines = append(lines, fmt.Sprintf("transition t%d: b%[1]d + m%[1]d -> b%d + m%[1]d, duration %[3]d", i, (i+1)%200, 1+i*7%11))
	}
	n := net(b, strings.Join(lines, "; "))
	for b.Loop() {
		run(b, n)
	}
}
