package linear

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

const readerWriter = `
place p1 = 1
place p2
place p3 = 3
place p4
place p5 = 1
transition a: p1 + p3 -> p2
transition b: p2 -> p1 + p3
transition c: p5 + 3*p3 -> p4
transition d: p4 -> p5 + 3*p3
`

func anyNet(t *rapid.T) *flat.Net {
	return modeltest.Flat(t, rapid.OneOf(modeltest.Random(plain), modeltest.Random(rich), modeltest.Random(tight)).Draw(t, "net"))
}

// often runs a property on several nets for each case that rapid draws.
func often(t *testing.T, property func(*rapid.T, *flat.Net)) {
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			property(t, anyNet(t))
		}
	})
}

func TestMatricesAndEquations(t *testing.T) {
	n := modeltest.Flat(t, readerWriter)
	if got := []string{Pre(n).Cell(2, 0).String(), Pre(n).Cell(2, 3).String(), Post(n).Cell(2, 3).String(), Incidence(n).Cell(2, 3).String()}; !slices.Equal(got, []string{"p3", "3", "0", "-3"}) {
		t.Errorf("cells: %v", got)
	}
	f := Semiflows(t.Context(), n, Places, 0, noBudget)
	if got := Places.Equation(n, f.Semiflows[1]); got != "M(p2) + M(p3) + 3·M(p4) = 3" {
		t.Error(got)
	}
	if got := fmt.Sprint(f.Bounds(n)); got != "[1 1 3 1 1]" {
		t.Error(got)
	}
}

func TestSemiflowsAreThoseOfFarkas(t *testing.T) {
	often(t, func(t *rapid.T, n *flat.Net) {
		rank, _ := Rank(t.Context(), n, noBudget)
		for _, side := range []Side{Places, Transitions} {
			c := dense(n, side)
			f := Semiflows(t.Context(), n, side, 0, noBudget)
			if got, want := texts(f.Semiflows, len(c)), farkas(c); !f.Complete || !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
			flows, err := Flows(t.Context(), n, side, noBudget)
			if err != nil || len(flows) != len(c)-rank || slices.ContainsFunc(flows, func(v analysis.Vector) bool { return !isFlow(n, side, v) }) {
				t.Fatalf("rank %d, flows %v, %v", rank, flows, err)
			}
		}
	})
}

// ladder has width^stages minimal P-semiflows, each with one place of each stage.
func ladder(stages, width int) string {
	stage := func(i int) string {
		var places []string
		for k := range width {
			places = append(places, fmt.Sprintf("p%d_%d", i%stages, k))
		}
		return strings.Join(places, " + ")
	}
	var b strings.Builder
	for k := range width {
		fmt.Fprintf(&b, "place p0_%d = 1\n", k)
	}
	for i := range stages {
		fmt.Fprintf(&b, "transition t%d: %s -> %s\n", i, stage(i), stage(i+1))
	}
	return b.String()
}

func TestManySemiflowsAreAllListed(t *testing.T) {
	if f := Semiflows(t.Context(), modeltest.Flat(t, ladder(7, 3)), Places, 0, noBudget); !f.Complete || len(f.Semiflows) != 2187 {
		t.Error(f.Summary)
	}
}

func TestAnExplosionGivesSomeMinimalSemiflows(t *testing.T) {
	n := modeltest.Flat(t, ladder(30, 3))
	f := Semiflows(t.Context(), n, Places, 200, noBudget)
	if f.Complete || len(f.Semiflows) < 50 || f.Uncovered == nil || len(f.Uncovered) > 0 || !strings.Contains(f.Summary.String(), "there may be more") {
		t.Fatal(f.Summary)
	}
	for _, v := range f.Semiflows {
		if len(v) != 30 || !positive(v) || !isFlow(n, Places, v) {
			t.Fatalf("%v is no minimal semiflow", v)
		}
	}
	if b := StructuralBounds(t.Context(), n, noBudget); b.Safe.Answer != analysis.Yes {
		t.Error(b.Safe.Reason)
	}
}

func TestOverflowMovesToBigIntegers(t *testing.T) {
	n := modeltest.Flat(t, "place a = 1\ntransition t: a -> 1000000000000*b\ntransition u: b -> 1000000000000*c")
	f := Semiflows(t.Context(), n, Places, 0, noBudget)
	if got := Places.Equation(n, f.Semiflows[0]); got != "1000000000000000000000000·M(a) + 1000000000000·M(b) + M(c) = 1000000000000000000000000" {
		t.Error(got)
	}
	if b := StructuralBounds(t.Context(), n, noBudget); b.Bounded.Answer != analysis.Yes || b.Max[2] != flat.Unlimited {
		t.Error(b.Bounded.Reason, b.Max)
	}
}

func TestAnEndedContextGivesNoClaims(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	n := modeltest.Flat(t, readerWriter)
	if f := Semiflows(ctx, n, Places, 0, noBudget); f.Complete || f.Uncovered != nil {
		t.Error(f.Summary)
	}
	if b := StructuralBounds(ctx, n, noBudget); b.Bounded.Reason.String() != "The analysis was stopped." {
		t.Error(b.Bounded.Reason)
	}
}

func TestBoundsHoldInEveryMarking(t *testing.T) {
	often(t, func(t *rapid.T, n *flat.Net) {
		b := StructuralBounds(t.Context(), n, noBudget)
		markings, _ := reachable(n)
		bySemiflows := Semiflows(t.Context(), n, Places, 0, noBudget).Bounds(n)
		for p, bound := range b.Max {
			for _, m := range markings {
				if m[p] > bound || m[p] > 1 && b.Safe.Answer == analysis.Yes {
					t.Fatalf("%v passes %v", m, b.Max)
				}
			}
			if slices.Max(signs(n, Places, b.Proof(p))) > 0 || bySemiflows[p] != nil && bySemiflows[p].Int64() < bound {
				t.Fatalf("place %d: bound %d by %v", p, bound, b.Proof(p))
			}
		}
		if b.Bounded.Answer == analysis.Yes {
			checkBoundingWeights(t, n, b.Bounded.PlaceVector)
		}
	})
}

func checkBoundingWeights(t *rapid.T, n *flat.Net, y analysis.Vector) {
	if slices.Max(signs(n, Places, y)) > 0 {
		t.Fatalf("a firing raises %v", y)
	}
	for p, limit := range ownLimits(n) {
		weighted := slices.ContainsFunc(y, func(e analysis.Term) bool { return e.Node == p && e.Value.Sign() > 0 })
		if limit == flat.Unlimited && !weighted {
			t.Fatalf("%v leaves place %d out", y, p)
		}
	}
}

func TestLimitsOfPlacesBoundTheirNeighbors(t *testing.T) {
	n := modeltest.Flat(t, "transition put: !3*Buffer -> Buffer + 2*Copy\ntransition get: Buffer + 2*Copy ->")
	if b := StructuralBounds(t.Context(), n, noBudget); b.Bounded.Answer != analysis.Yes || !slices.Equal(b.Max, []int64{3, 6}) {
		t.Error(b.Bounded.Reason, b.Max)
	}
}
