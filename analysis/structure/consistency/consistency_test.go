package consistency

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

var noBudget analysis.Budget

// verify checks both certificates by plain multiplication. Together they prove
// that Inside is the maximal consistent subnet.
func verify(t rapid.TB, n *flat.Net, r Result) {
	t.Helper()
	change := make([]big.Int, len(n.Places))
	for _, term := range r.TransitionVector {
		if term.Value.Sign() <= 0 {
			t.Fatalf("%v is not positive", r.TransitionVector)
		}
		for _, e := range n.Transitions[term.Node].Effects {
			change[e.Place].Add(&change[e.Place], new(big.Int).Mul(term.Value, big.NewInt(e.Delta)))
		}
	}
	if slices.ContainsFunc(change, func(c big.Int) bool { return c.Sign() != 0 }) || !slices.Equal(r.Inside, r.TransitionVector.Support()) {
		t.Fatalf("%v is no T-semiflow on %v", r.TransitionVector, r.Inside)
	}
	for i, transition := range n.Transitions {
		rise := new(big.Int)
		for _, term := range r.PlaceVector {
			for _, e := range transition.Effects {
				if e.Place == term.Node {
					rise.Add(rise, new(big.Int).Mul(term.Value, big.NewInt(e.Delta)))
				}
			}
		}
		inside := slices.Contains(r.Inside, i)
		if rise.Sign() < 0 || inside != (rise.Sign() == 0) || inside == slices.Contains(r.Transitions, i) {
			t.Fatalf("%v does not settle %s", r.PlaceVector, transition.Name)
		}
	}
	if r.Answer != analysis.AnswerOf(len(r.Inside) == len(n.Transitions)) {
		t.Fatalf("%v with %v inside", r.Answer, r.Inside)
	}
}

// redraw edits n into the net of text, keeping the nodes that have the same names.
func redraw(t testing.TB, n *model.Net, text string) *model.Net {
	t.Helper()
	wanted := modeltest.Drawn(t, text)
	next, err := n.Edit(func(e *model.Edit) error {
		ids := map[model.ID]model.ID{}
		for arc := range model.All[model.Arc](n) {
			e.Delete(arc.ID)
		}
		for node := range n.Nodes() {
			if id := max(wanted.PlaceNamed(node.Name), wanted.TransitionNamed(node.Name)); id != 0 {
				ids[id] = node.ID
			} else {
				e.Delete(node.ID)
			}
		}
		for node := range wanted.Nodes() {
			if ids[node.ID] == 0 {
				ids[node.ID] = e.Add(wanted.Item(node.ID))
			}
		}
		for arc := range model.All[model.Arc](wanted) {
			arc.Place, arc.Transition = ids[arc.Place], ids[arc.Transition]
			e.Add(arc)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return next
}

// rules numbers transitions from t1.
func rules(list ...string) string {
	var b strings.Builder
	for i, rule := range list {
		fmt.Fprintf(&b, "transition t%d: %s\n", i+1, rule)
	}
	return b.String()
}

func paperNets() []string {
	n1 := []string{"-> p1", "p1 + p4 -> p2", "p1 -> p3 + p4", "p2 + p3 ->"}
	n3 := []string{"-> p1", "p1 + p4 -> p2", "p1 + p5 -> p3 + p4", "p2 + p3 -> p5", "p4 -> p2", "-> p3 + p4"}
	n4 := slices.Clip(append(n3[:5:5], "p5 -> p3 + p4", "p3 + p4 -> p5"))
	return []string{
		rules("-> p1", "p1 -> p2", "p1 -> p3", "p2 + p3 ->"),
		rules(n1...),
		rules(append(n1, "p4 -> p2", "-> p3 + p4")...),
		rules(n3...),
		rules(n4...),
		rules(append(n4, "-> p4")...),
		rules(append(n4, "-> p4", "p4 ->", "p4 ->")...),
		rules(append(n4, "-> p4", "p4 ->", "-> p5", "p2 + p3 ->")...),
	}
}

func TestThePapersNetsOneAfterAnother(t *testing.T) {
	want := []string{
		"yes, linear program: ",
		"yes, earlier certificate: ",
		"yes, rank: ",
		"no, linear program: Adding p5 broke consistency.",
		"yes, rank: ",
		"no, rank: Adding t8 broke consistency.",
		"yes, rank: ",
		"yes, linear program: ",
	}
	var tracker Tracker
	drawn := model.New()
	for i, text := range paperNets() {
		drawn = redraw(t, drawn, text)
		n := flat.Compile(drawn)
		r := tracker.Update(t.Context(), n, noBudget)
		verify(t, n, r)
		if got := fmt.Sprintf("%v, %s: %s", r.Answer, r.Method, r.Cause); got != want[i] {
			t.Errorf("N%d: got %q, want %q", i, got, want[i])
		}
	}
}

func TestTheCauseLastsAsLongAsItsEffect(t *testing.T) {
	var tracker Tracker
	drawn := model.New()
	for _, step := range [][2]string{
		{rules("a -> b", "b -> a", "->"), ""},
		{rules("a -> b", "b -> a", "a ->"), "The arc between a and t3 broke consistency."},
		{rules("a -> b", "b -> a", "a ->", "b -> a"), "The arc between a and t3 broke consistency."},
		{rules("a -> b", "b -> a", "a ->", "b -> a", "c ->"), "Adding t5 and c left more transitions outside the consistent part."},
		{rules("a -> b", "b -> a", "a ->", "b -> a"), "The arc between a and t3 broke consistency."},
		{rules("a -> b", "b -> a"), ""},
		{rules("a -> b", "b -> 2*a"), "Changing the arcs between a and t2 broke consistency."},
		{rules("a -> b", "b -> a"), ""},
		{rules("a -> b"), "Deleting t2 broke consistency."},
	} {
		drawn = redraw(t, drawn, step[0])
		if r := tracker.Update(t.Context(), flat.Compile(drawn), noBudget); r.Cause.String() != step[1] {
			t.Errorf("%sgot %q, want %q", step[0], r.Cause, step[1])
		}
	}
	if r := tracker.Update(t.Context(), modeltest.Flat(t, "transition x: u -> v\ntransition y: v -> w"), noBudget); !r.Cause.Empty() {
		t.Errorf("another document was taken for an edit: %s", r.Cause)
	}
}

func TestFusingPlacesNeedsNoRecheck(t *testing.T) {
	var tracker Tracker
	drawn := redraw(t, model.New(), rules("a -> b", "b -> a", "c -> 2*d", "2*d -> c"))
	tracker.Update(t.Context(), flat.Compile(drawn), noBudget)
	drawn = redraw(t, drawn, rules("a -> b", "b -> a", "a -> 2*d", "2*d -> a"))
	if r := tracker.Update(t.Context(), flat.Compile(drawn), noBudget); r.Answer != analysis.Yes || r.Method != byCertificate {
		t.Error(r.Answer, r.Method)
	}
}

func TestAStoppedUpdateChangesNothing(t *testing.T) {
	var tracker Tracker
	drawn := redraw(t, model.New(), rules("a -> b", "b -> a"))
	tracker.Update(t.Context(), flat.Compile(drawn), noBudget)
	n := flat.Compile(redraw(t, drawn, rules("a -> b", "b -> a", "a ->")))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if r := tracker.Update(ended, n, noBudget); r.Answer != analysis.Unknown || r.Inside != nil {
		t.Error(r)
	}
	if r := tracker.Update(t.Context(), n, noBudget); r.Cause.String() != "Adding t3 broke consistency." {
		t.Error(r.Cause)
	}
}

var randomNet = rapid.OneOf(
	modeltest.Random(modeltest.Shape{Places: 4, Transitions: 8, Weight: 2, Conservative: true}),
	modeltest.Random(modeltest.Shape{Places: 5, Transitions: 7, Weight: 3, Tokens: 1, Reads: true, Inhibitors: true, Capacities: true}),
)

// randomEdit adds, deletes or fuses nodes, draws an arc, inserts a net or repairs it.
func randomEdit(t *rapid.T, n *flat.Net, r Result) func(*model.Edit) error {
	return func(e *model.Edit) error {
		if len(n.Places) == 0 || len(n.Transitions) == 0 {
			e.Insert(modeltest.Drawn(t, randomNet.Draw(t, "net")), model.Point{})
			return nil
		}
		place := func() model.ID { return rapid.SampledFrom(placeNodes(n)).Draw(t, "place").id }
		transition := func() model.ID { return rapid.SampledFrom(transitionNodes(n)).Draw(t, "transition").id }
		connect := func(p, tr model.ID, kind int) {
			e.Connect(model.Arc{Place: p, Transition: tr, Kind: model.ArcKind(kind % 2), Weight: expr.Int(rapid.Int64Range(1, 2).Draw(t, "weight"))})
		}
		switch rapid.IntRange(0, 8).Draw(t, "edit") {
		case 0, 1:
			id := e.Add(model.Transition{Node: model.Node{Name: e.FreshName("t")}})
			for kind := range rapid.IntRange(0, 3).Draw(t, "arcs") {
				connect(place(), id, kind)
			}
		case 2:
			id := e.Add(model.Place{Node: model.Node{Name: e.FreshName("p")}})
			for kind := range rapid.IntRange(0, 3).Draw(t, "arcs") {
				connect(id, transition(), kind)
			}
		case 3:
			connect(place(), transition(), rapid.IntRange(0, 1).Draw(t, "kind"))
		case 4:
			e.Delete(rapid.SampledFrom([]model.ID{place(), transition()}).Draw(t, "node"))
		case 5:
			if kept, gone := place(), place(); kept != gone {
				e.Delete(gone)
				for arc := range n.Drawn.ArcsOf(gone) {
					arc.Place = kept
					e.Connect(arc)
				}
			}
		case 6:
			e.Insert(modeltest.Drawn(t, randomNet.Draw(t, "net")), model.Point{})
		default:
			if repairs := Repairs(t.Context(), n, r, noBudget); len(repairs) > 0 {
				return repairs[0].Apply(e)
			}
		}
		return nil
	}
}

func TestIncrementalEqualsFull(t *testing.T) {
	methods := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		var tracker Tracker
		history := []*model.Net{modeltest.Drawn(t, randomNet.Draw(t, "start"))}
		for range 12 {
			n := flat.Compile(history[len(history)-1])
			got, want := tracker.Update(t.Context(), n, noBudget), Check(t.Context(), n, noBudget)
			verify(t, n, got)
			verify(t, n, want)
			if methods[got.Method.String()]++; got.Answer != want.Answer || !slices.Equal(got.Inside, want.Inside) {
				t.Fatalf("got %v, want %v in\n%s", got.Inside, want.Inside, format.Text(n.Drawn))
			}
			next, err := n.Drawn.Edit(randomEdit(t, n, got))
			if err != nil {
				t.Fatal(err)
			}
			switch rapid.IntRange(0, 11).Draw(t, "jump") {
			case 5:
				next = rapid.SampledFrom(history).Draw(t, "undo")
			case 6:
				next = modeltest.Drawn(t, randomNet.Draw(t, "reload"))
			}
			history = append(history, next)
		}
	})
	if len(methods) != 3 {
		t.Errorf("used only %v", methods)
	}
}

func TestEveryRepairGivesAConsistentNet(t *testing.T) {
	kinds := map[string]bool{}
	rapid.Check(t, func(t *rapid.T) {
		for range 4 {
			n := modeltest.Flat(t, randomNet.Draw(t, "net"))
			r := Check(t.Context(), n, noBudget)
			repairs := Repairs(t.Context(), n, r, noBudget)
			if (r.Answer == analysis.No) != slices.ContainsFunc(repairs, func(r Repair) bool { return r.Kind() == "M1" }) {
				t.Fatalf("%v, yet the repairs are %v", r.Answer, repairs)
			}
			for i, repair := range repairs {
				drawn, err := n.Drawn.Edit(repair.Apply)
				if err != nil || i > 0 && repair.size() < repairs[i-1].size() {
					t.Fatal(err, repairs)
				}
				after := flat.Compile(drawn)
				r := Check(t.Context(), after, noBudget)
				if verify(t, after, r); r.Answer != analysis.Yes {
					t.Fatalf("%s: %s", repair.Summary, r.Reason)
				}
				kinds[repair.Kind()] = true
			}
		}
	})
	if len(kinds) != 2 {
		t.Errorf("met only %v", kinds)
	}
}

func TestTheSimplestRepairComesFirst(t *testing.T) {
	for text, want := range map[string]string{
		paperNets()[3]: "Add an arc p5 → t6.",
		paperNets()[5]: "Add an arc p2 → t8.",
		rules("Idle + Orders -> Cutting", "Cutting -> Idle + Done"): "Add a transition t3 that takes Done and gives Orders.",
		rules("-> 3*a", "-> 2*b"):                                   "Add a transition t3 that takes a and b.",
		rules("a -> b", "b -> a", "a -> 2*b"):                       "Give the arc t3 → b weight 1.",
	} {
		n := modeltest.Flat(t, text)
		if got := Repairs(t.Context(), n, Check(t.Context(), n, noBudget), noBudget)[0].Summary; got.String() != want {
			t.Errorf("%sgot %q, want %q", text, got, want)
		}
	}
}

func TestANewTransitionLandsNearItsPlacesAndOnNoNode(t *testing.T) {
	drawn := modeltest.Drawn(t, rules("a -> b"))
	drawn, _ = drawn.Edit(func(e *model.Edit) error {
		e.MoveTo(drawn.PlaceNamed("a"), model.Point{X: 100, Y: 100})
		e.MoveTo(drawn.TransitionNamed("t1"), model.Point{X: 200, Y: 100})
		e.MoveTo(drawn.PlaceNamed("b"), model.Point{X: 300, Y: 100})
		return nil
	})
	n := flat.Compile(drawn)
	repairs := Repairs(t.Context(), n, Check(t.Context(), n, noBudget), noBudget)
	if node := repairs[len(repairs)-1].Node; !node.Placed || node.At != (model.Point{X: 200, Y: 180}) {
		t.Errorf("%+v", node)
	}
}
