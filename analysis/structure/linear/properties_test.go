package linear

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

func where(signs []int, sign int) (nodes []int) {
	for i, s := range signs {
		if s == sign {
			nodes = append(nodes, i)
		}
	}
	return nodes
}

func TestConservativeCertificatesCheck(t *testing.T) {
	often(t, func(t *rapid.T, n *flat.Net) {
		v := Conservative(t.Context(), n, noBudget)
		gains := signs(n, Transitions, v.TransitionVector)
		yes := len(v.PlaceVector) == len(n.Places) && positive(v.PlaceVector) && isFlow(n, Places, v.PlaceVector)
		no := slices.Min(gains) >= 0 && len(v.Places) > 0 && slices.Equal(where(gains, 1), v.Places)
		if yes != (v.Answer == analysis.Yes) || no != (v.Answer == analysis.No) || yes == no {
			t.Fatalf("%+v", v)
		}
	})
}

// checkEndless fires x twice from a marking that is as full as can be.
func checkEndless(t *rapid.T, n *flat.Net, x analysis.Vector) {
	full := make(flat.Marking, len(n.Places))
	for p := range full {
		full[p] = min(n.Places[p].Capacity, 1e9)
	}
	var round []int
	for _, term := range x {
		round = append(round, slices.Repeat([]int{term.Node}, int(term.Value.Int64()))...)
	}
	if !positive(x) || slices.Min(signs(n, Transitions, x)) < 0 || play(n, full, append(round, round...)) == nil {
		t.Fatalf("%v cannot be repeated", x)
	}
}

func TestGrowthCertificatesCheck(t *testing.T) {
	often(t, func(t *rapid.T, n *flat.Net) {
		g := CheckGrowth(t.Context(), n, noBudget)
		switch v := g.StructurallyBounded; v.Answer {
		case analysis.Yes:
			checkBoundingWeights(t, n, v.PlaceVector)
		case analysis.No:
			checkEndless(t, n, v.TransitionVector)
			if len(v.Places) == 0 || !slices.Equal(where(signs(n, Transitions, v.TransitionVector), 1), v.Places) {
				t.Fatalf("%+v", v)
			}
		}
		switch v := g.Repetitive; v.Answer {
		case analysis.Yes:
			if checkEndless(t, n, v.TransitionVector); len(v.TransitionVector) != len(n.Transitions) {
				t.Fatalf("%+v", v)
			}
		case analysis.No:
			changes := signs(n, Places, v.PlaceVector)
			bottomless := func(e analysis.Term) bool { return e.Value.Sign() < 0 && ownLimits(n)[e.Node] == flat.Unlimited }
			if slices.Max(changes) > 0 || len(v.Transitions) == 0 || !slices.Equal(where(changes, -1), v.Transitions) || slices.ContainsFunc(v.PlaceVector, bottomless) {
				t.Fatalf("%+v", v)
			}
		}
		free := n.Monotone() && !slices.ContainsFunc(n.Places, func(p flat.Place) bool { return p.Capacity != flat.Unlimited })
		if free && (g.Repetitive.Answer == analysis.Unknown || g.StructurallyBounded.Answer == analysis.Unknown) {
			t.Fatalf("%+v", g)
		}
	})
}

func TestGrowthMindsWhatTheMatrixLeavesOut(t *testing.T) {
	for text, want := range map[string]string{
		"transition t: -> p":                                             "no yes",
		"transition t: !3*p -> p":                                        "yes no",
		"place p\n  capacity 2\ntransition t: -> p + q":                  "yes no",
		"place k\n  capacity 1\ntransition t: ?2*k -> p":                 "unknown unknown",
		"transition t: !stop -> p":                                       "unknown unknown",
		"transition t: -> p\ntransition spin: ->\npriority spin > t":     "unknown unknown",
		"transition t: -> p\ntransition u: p + !stop ->\npriority t > u": "no unknown",
	} {
		g := CheckGrowth(t.Context(), modeltest.Flat(t, text), noBudget)
		if got := fmt.Sprint(g.StructurallyBounded.Answer, g.Repetitive.Answer); got != want {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

const spurious = `
place p1 = 1
transition a: p1 -> p2
transition b: p1 + p2 -> p3
transition c: p3 -> p1 + p4
transition d: p4 -> p1
`

func TestTheThreeSetsOfMarkingsDiffer(t *testing.T) {
	for _, c := range []struct{ net, target, want string }{
		{spurious, "p1", "yes yes yes"},
		{spurious, "p2", "yes yes yes"},
		{spurious, "p4", "yes yes no"},
		{spurious, "p3", "no no no"},
		{"place a = 1\ntransition t: b -> a", "b", "yes no no"},
		{"transition t: -> 2*p\ntransition u: 2*p ->", "p", "yes no no"},
		{"transition t: -> 2*p\ntransition u: -> 3*p", "p", "yes no no"},
		{"transition t: -> 2*p\ntransition u: -> 3*p", "2*p + 5*p", "yes yes yes"},
		{"transition t: !2*p -> p", "3*p", "yes yes no"},
	} {
		n := modeltest.Flat(t, c.net)
		target, err := ParseMarking(n, c.target)
		if err != nil {
			t.Fatal(err)
		}
		r := StateEquation(t.Context(), n, target, noBudget)
		if got := fmt.Sprint(r.Admitted.Answer, r.Solvable.Answer, r.Reachable.Answer); got != c.want {
			t.Errorf("%s in %s\ngot %s, want %s", c.target, c.net, got, c.want)
		}
	}
}

func TestABadMarkingIsRefused(t *testing.T) {
	for _, text := range []string{"", "p9", "p1 - p2", "0.5*p1", "-1*p1", "p1*p2", "3", "1000000000000000000*p1 + p1"} {
		if m, err := ParseMarking(modeltest.Flat(t, spurious), text); err == nil {
			t.Errorf("%q gave %v", text, m)
		}
	}
}

func TestTheStateEquationAgreesWithEnumeration(t *testing.T) {
	often(t, func(t *rapid.T, n *flat.Net) {
		markings, all := reachable(n)
		target := slices.Clone(rapid.SampledFrom(markings).Draw(t, "target"))
		if p, q := rapid.IntRange(0, len(target)-1).Draw(t, "p"), rapid.IntRange(0, len(target)-1).Draw(t, "q"); all && target[p] > 0 {
			target[p]--
			target[q]++
		}
		want := analysis.AnswerOf(slices.ContainsFunc(markings, func(m flat.Marking) bool { return slices.Equal(m, target) }))
		r := StateEquation(t.Context(), n, target, noBudget)
		if r.Reachable.Answer != want || want == analysis.Yes && !slices.Equal(play(n, n.Initial, r.Reachable.Witness), target) {
			t.Fatalf("%v: %+v", target, r)
		}
		end, rise := slices.Clone(n.Initial), int64(0)
		for _, term := range r.Solvable.TransitionVector {
			for _, e := range n.Transitions[term.Node].Effects {
				end[e.Place] += e.Delta * term.Value.Int64()
			}
		}
		y := r.Solvable.PlaceVector
		for _, term := range y {
			rise += term.Value.Int64() * (target[term.Node] - n.Initial[term.Node])
		}
		switch {
		case r.Admitted.Answer == analysis.No && (rise == 0 || !isFlow(n, Places, y)),
			r.Admitted.Answer == analysis.Yes && len(y) > 0 && (rise <= 0 || slices.Max(signs(n, Places, y)) > 0),
			r.Solvable.Answer == analysis.Yes && (!slices.Equal(end, target) || !positive(r.Solvable.TransitionVector)):
			t.Fatalf("%v: %+v", target, r)
		}
	})
}

// canFire tries every order of the firings that are left.
func canFire(n *flat.Net, m flat.Marking, left []int) bool {
	for i, t := range left {
		if next := play(n, m, []int{t}); next != nil && canFire(n, next, slices.Delete(slices.Clone(left), i, i+1)) {
			return true
		}
	}
	return len(left) == 0
}

func TestRealizeAgreesWithTryingEveryOrder(t *testing.T) {
	often(t, func(t *rapid.T, n *flat.Net) {
		markings, all := reachable(n)
		for _, x := range Semiflows(t.Context(), n, Transitions, 0, noBudget).Semiflows {
			var firings []int
			for _, term := range x {
				firings = append(firings, slices.Repeat([]int{term.Node}, int(term.Value.Int64()))...)
			}
			if !all || len(firings) > 6 {
				continue
			}
			v := Realize(t.Context(), n, x, noBudget)
			want := slices.ContainsFunc(markings, func(m flat.Marking) bool { return canFire(n, m, firings) })
			if v.Answer != analysis.AnswerOf(want) || want && (play(n, n.Initial, slices.Concat(v.Witness, v.Loop, v.Loop)) == nil || !slices.Equal(slices.Sorted(slices.Values(v.Loop)), firings)) {
				t.Fatalf("%v: %+v", x, v)
			}
		}
	})
}

func TestTheWeightingOfGuertiAndDoukhani(t *testing.T) {
	n := modeltest.Flat(t, `place p0 = 1
transition a: p0 -> p1 + p2
transition b: p2 -> p3 + p4
transition c: p1 + p3 -> p5
transition d: p4 + p5 -> p0
transition e: p0 -> p6
transition f: p6 -> p0`)
	w := Weigh(t.Context(), n, nil, noBudget)
	if got := fmt.Sprint(texts([]analysis.Vector{w.PlaceVector}, 7), w.Total, w.Marked, w.Least); got != "[[3 1 2 1 1 2 3]] 13 3 true" {
		t.Error(got)
	}
}

func TestAWeightingIsLeast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := modeltest.Flat(t, modeltest.Random(modeltest.Shape{Places: 4, Transitions: 2, Weight: 3}).Draw(t, "net"))
		w := Weigh(t.Context(), n, nil, noBudget)
		if w.Answer != analysis.Yes {
			return
		}
		var sum int64
		for _, term := range w.PlaceVector {
			sum += term.Value.Int64()
		}
		if !w.Least || len(w.PlaceVector) != len(n.Places) || !positive(w.PlaceVector) || !isFlow(n, Places, w.PlaceVector) {
			t.Fatalf("%+v", w)
		}
		var try func(weights []int64, left int64)
		try = func(weights []int64, left int64) {
			for weight := int64(1); weight <= left && len(weights) < len(n.Places); weight++ {
				try(append(weights, weight), left-weight)
			}
			if len(weights) == len(n.Places) && !slices.ContainsFunc(n.Transitions, func(tr flat.Transition) bool {
				var change int64
				for _, e := range tr.Effects {
					change += e.Delta * weights[e.Place]
				}
				return change != 0
			}) {
				t.Fatalf("%v is lighter than %v", weights, w.PlaceVector)
			}
		}
		try(nil, min(sum-1, 30))
	})
}

func TestComplementsMakeAWeightingAndTellTheTruth(t *testing.T) {
	often(t, func(t *rapid.T, n *flat.Net) {
		w := Weigh(t.Context(), n, nil, noBudget)
		if w.Answer == analysis.Yes {
			return
		}
		drawn, err := n.Drawn.Edit(func(e *model.Edit) error { return w.Apply(e) })
		if err != nil {
			t.Fatal(err)
		}
		after := flat.Compile(drawn)
		if v := Conservative(t.Context(), after, noBudget); v.Answer != analysis.Yes {
			t.Fatal(v.Reason)
		}
		if !strings.Contains(w.Effect.String(), "stay the same") {
			return
		}
		markings, _ := reachable(after)
		for _, m := range markings {
			if got, want := after.AppendEnabled(nil, m), n.AppendEnabled(nil, m[:len(n.Places)]); !slices.Equal(got, want) {
				t.Fatalf("%v enables %v, want %v", m, got, want)
			}
		}
	})
}
