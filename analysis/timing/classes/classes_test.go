package classes_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/classes"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

func build(t rapid.TB, text string) (*flat.Net, *classes.Graph) {
	t.Helper()
	n := modeltest.Flat(t, text)
	g, err := classes.Build(context.Background(), n, analysis.Budget{Memory: 4 << 20})
	if err != nil {
		t.Fatal(err)
	}
	return n, g
}

// rules writes "t: a -> b @ [1,2]" for a transition with an interval.
func rules(places string, transitions ...string) string {
	return places + "\ntransition " + strings.ReplaceAll(strings.Join(transitions, "\ntransition "), " @", "\n  interval") + "\n"
}

func TestTheExampleOfBerthomieuAndDiaz(t *testing.T) {
	n, g := build(t, rules("place p1 = 1\nplace p2 = 2",
		"t1: p1 + 2*p2 -> p3 + p4 + p5 @ [4,9]", "t2: p4 -> p2 @ [0,2]", "t3: p5 -> p2 @ [1,3]", "t4: p3 -> p3 @ [0,2]", "t5: p3 -> p1 @ [0,3]"))
	if g.Len() != 12 || g.EdgeCount() != 29 || g.Stopped != nil {
		t.Fatal(g.Summary)
	}
	c := g.Class(1)
	if got := fmt.Sprint(timing.MarkingText(n, c.Marking).String(), c.Windows, c.Edges); got != "p3 + p4 + p5[[0,2] [1,3] [0,2] [0,3]] [[0,2] [1,2] [0,2] [0,2]]" {
		t.Error(got)
	}
	if c = g.Class(c.Edges[2].To); len(c.Differences) != 1 || c.Differences[0].Formula(n) != "t2 - t3 <= 1" {
		t.Error(c.Differences)
	}
}

func TestDeadTransitionsAndDeadlocks(t *testing.T) {
	for _, c := range []struct{ a, b, extra, dead string }{
		{"[0,2]", "[2,3]", "", ""},
		{"[0,2)", "[2,3]", "", "b"},
		{"[0,2]", "(2,3]", "", "b"},
		{"[1/3,1/3]", "[0.3333333334,1]", "", "b"},
		{"[0,2]", "[2,3]", "priority a > b", "b"},
		{"[1,2]", "[0,3]", "priority a > b", ""},
		{"(1,2]", "[1,3]", "priority a > b", ""},
		{"[1,inf)", "[1,3]", "priority a > b", "b"},
	} {
		n, g := build(t, rules("place p = 1", "a: p -> q @ "+c.a, "b: p -> r @ "+c.b)+c.extra)
		if got := strings.Join(n.TransitionNames(g.QuasiLive.Transitions), " "); got != c.dead || g.QuasiLive.Answer != analysis.AnswerOf(c.dead == "") {
			t.Errorf("%v: %s", c, g.QuasiLive.Reason)
		}
		if g.DeadlockFree.Answer != analysis.No || g.DeadlockFree.Reason.String() != "Nothing can fire after a." {
			t.Errorf("%v: %s", c, g.DeadlockFree.Reason)
		}
	}
}

func TestALoopRestartsAClockAndAReadArcDoesNot(t *testing.T) {
	for tick, want := range map[string]analysis.Answer{"p -> p": analysis.No, "?p ->": analysis.Yes} {
		if _, g := build(t, rules("place p = 1", "tick: "+tick+" @ [1,1]", "slow: p -> @ [3,3]")); g.QuasiLive.Answer != want {
			t.Errorf("%s: %s", tick, g.QuasiLive.Reason)
		}
	}
}

func TestAnEarlyFiringWaitsForALaterOne(t *testing.T) {
	_, g := build(t, rules("place p = 1\nplace r = 1", "a: p -> q @ [0,9]", "b: r -> @ (5,6]", "c: q -> @ [0,1]"))
	firings, err := g.Schedule(t.Context(), []int{0, 1, 2})
	if got := fmt.Sprint(firings); err != nil || got != "[{0 41/10} {1 51/10} {2 51/10}]" {
		t.Error(got, err)
	}
}

func TestInfiniteGraphsEnd(t *testing.T) {
	n, g := build(t, rules("", "make: -> p @ [1,2]", "use: p -> @ [3,4]"))
	if g.Bounded.Answer != analysis.No || !slices.Equal(n.PlaceNames(g.Bounded.Places), []string{"p"}) || g.DeadlockFree.Answer != analysis.Unknown {
		t.Errorf("%+v", g.Bounded)
	}
	// Clocks bound this net, and an inhibitor far off bounds the next.
	if _, g = build(t, rules("", "make: -> p @ [3,4]", "use: p -> @ [1,2]")); g.Bounded.Answer != analysis.Yes {
		t.Error(g.Summary)
	}
	if _, g = build(t, rules("", "make: !5000*p -> p @ [1,2]")); g.Len() != 5001 || g.Stopped != nil {
		t.Error(g.Summary)
	}
	if _, g = build(t, rules("", "make: !1000000000*p -> p @ [1,2]")); !errors.Is(g.Stopped, analysis.ErrMemory) || g.Bounded.Answer != analysis.Unknown {
		t.Error(g.Summary)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if g, err := classes.Build(ctx, n, analysis.Budget{}); err != nil || !errors.Is(g.Stopped, context.Canceled) || g.DeadlockFree.Answer != analysis.Unknown {
		t.Error(g, err)
	}
}

func TestALoopInZeroTimeIsNamed(t *testing.T) {
	_, g := build(t, rules("place p = 1", "go: p -> q @ [1,2]", "a: q -> r @ [0,0]", "b: r -> q @ [0,0]"))
	if g.Timeless == nil || g.Timeless.Reason.String() != "Time stops: a and b fire forever in zero time." {
		t.Error(g.Timeless)
	}
	if _, g = build(t, rules("place q = 1", "a: q -> r @ [0,0]", "b: r -> q @ [0,1]")); g.Timeless != nil {
		t.Error(g.Timeless)
	}
}

// BenchmarkBuild explores five tasks that share three processors.
func BenchmarkBuild(b *testing.B) {
	text := "place Free = 3\n"
	for i := range 5 {
		text += rules(fmt.Sprintf("place Idle%d = 1", i),
			fmt.Sprintf("start%d: Idle%[1]d + Free -> Run%[1]d @ [%[1]d,%d]", i, i+3), fmt.Sprintf("end%d: Run%[1]d -> Idle%[1]d + Free @ [1,%d]", i, i+2))
	}
	n := modeltest.Flat(b, text)
	for b.Loop() {
		g, err := classes.Build(b.Context(), n, analysis.Budget{})
		if err != nil || g.Stopped != nil {
			b.Fatal(g, err)
		}
		b.ReportMetric(float64(g.Len()), "classes")
	}
}
