package layout_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

// rings has processes of some steps each, which all hold one lock throughout.
func rings(processes, steps int) string {
	var b strings.Builder
	for p := range processes {
		fmt.Fprintf(&b, "place p%d_0 = 1\n", p)
		for i := range steps {
			take, give := "", ""
			if i == 0 {
				take = " + Lock"
			} else if i == steps-1 {
				give = " + Lock"
			}
			fmt.Fprintf(&b, "transition t%d_%d: p%[1]d_%[2]d%s -> p%[1]d_%[4]d%s\n", p, i, take, (i+1)%steps, give)
		}
	}
	return b.String() + "place Lock = 1\n"
}

// wantApart checks that all is placed, and that nothing covers a node.
func wantApart(t rapid.TB, n *model.Net) {
	t.Helper()
	nodes := slices.Collect(n.Nodes())
	for i, a := range nodes {
		if !a.Placed {
			t.Fatalf("%s has no position", a.Name)
		}
		for _, b := range nodes[:i] {
			if d := a.At.Sub(b.At); math.Abs(d.X) < 50 && math.Abs(d.Y) < 50 {
				t.Fatalf("%s at %v and %s at %v touch", a.Name, a.At, b.Name, b.At)
			}
		}
		for note := range model.All[model.Note](n) {
			if d := a.At.Sub(note.At); !note.Placed || d.X > -20 && d.X < 260 && d.Y > -20 && d.Y < 56 {
				t.Fatalf("the note at %v covers %s at %v", note.At, a.Name, a.At)
			}
		}
	}
}

func TestCompletePlacesOnlyWhatHasNoPosition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := modeltest.Random(modeltest.Shape{Places: 15, Transitions: 15, Tokens: 1, Reads: true, Inhibitors: true}).Draw(t, "net")
		bare := modeltest.Drawn(t, text+`note "Try it"`)
		first := layout.Complete(bare)
		wantApart(t, first)
		if !layout.Unplaced(bare) || layout.Unplaced(first) || layout.Complete(first) != first || !first.SameMeaning(bare) {
			t.Fatal("Unplaced, or Complete of a placed net, is wrong")
		}
		if format.Text(layout.Complete(bare)) != format.Text(first) {
			t.Fatal("two runs differ")
		}
		partial, _ := first.Edit(func(e *model.Edit) error {
			for node := range first.Nodes() {
				if rapid.Bool().Draw(t, "lose") {
					e.UpdateLook(node.ID, func(l *model.Look) { l.Placed = false })
				}
			}
			return nil
		})
		second := layout.Complete(partial)
		wantApart(t, second)
		for node := range partial.Nodes() {
			if at, _ := second.Position(node.ID); node.Placed && at != node.At {
				t.Fatalf("%s moved", node.Name)
			}
		}
	})
}

func TestCompletePutsANewNodeBesideItsNeighbor(t *testing.T) {
	n := layout.Complete(modeltest.Drawn(t, "transition t: a -> b\nlayout\n  place a at 5000,300\n"))
	if at, _ := n.Position(n.TransitionNamed("t")); at != (model.Point{X: 5100, Y: 300}) {
		t.Errorf("t is at %v", at)
	}
}

func TestCompleteFindsRoomAroundACrowdedHub(t *testing.T) {
	wantApart(t, layout.Complete(modeltest.Drawn(t, rings(300, 3)+"layout\n  place Lock at 0,0\n")))
}

func arranged(t *testing.T, text string) *model.Net {
	t.Helper()
	n, err := layout.Arrange(t.Context(), modeltest.Drawn(t, text))
	if err != nil {
		t.Fatal(err)
	}
	wantApart(t, n)
	return n
}

func TestArrangeKeepsNodesApartAtEverySize(t *testing.T) {
	for _, text := range []string{"name Empty", "place p", "place a\nplace b\ntransition t", rings(1, 2), rings(3, 4), rings(30, 5), rings(100, 6), rings(30, 90)} {
		arranged(t, text+"\nnote \"Try it\"")
	}
}

func TestArrangeDropsOldGeometryAndTurnsBarsAcrossTheFlow(t *testing.T) {
	n := arranged(t, `transition "t\"]; -> {": "a <b>" -> b
layout
  place b at 0,0 label 30,30
  transition "t\"]; -> {" at 9,9 angle 45
  arc "t\"]; -> {" gives b via 900,900 label 5,5
`)
	text := format.Text(n)
	if strings.Contains(text, "via") || strings.Contains(text, "label") || strings.Contains(text, "angle") {
		t.Errorf("old geometry remains in\n%s", text)
	}
	nodes := slices.Collect(n.Nodes())
	if a, b := nodes[0].At, nodes[1].At; a.Y != b.Y || a.X >= b.X {
		t.Errorf("the flow from %v to %v is not to the right", a, b)
	}
}

// The layers of Complete would draw a cycle as a row, so this shows that Graphviz ran.
func TestArrangeDrawsACycleAsARing(t *testing.T) {
	n := arranged(t, "place a = 1\ntransition t: a -> b\ntransition u: b -> c\ntransition v: c -> d\ntransition w: d -> a")
	if text := format.Text(n); strings.Contains(text, "via") {
		t.Errorf("an arc is bent in\n%s", text)
	}
}

func TestArrangeStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := layout.Arrange(ctx, modeltest.Drawn(t, rings(300, 8))); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func overlap(a, sizeA, b, sizeB model.Point) bool {
	return math.Abs(a.X-b.X) < (sizeA.X+sizeB.X)/2-1 && math.Abs(a.Y-b.Y) < (sizeA.Y+sizeB.Y)/2-1
}

func wantDrawn(t rapid.TB, d layout.Drawing, sizes []model.Point, edges []layout.Edge) {
	t.Helper()
	for v, at := range d.Nodes {
		if at.X < sizes[v].X/2 || at.Y < sizes[v].Y/2 || at.X+sizes[v].X/2 > d.Size.X || at.Y+sizes[v].Y/2 > d.Size.Y {
			t.Fatalf("node %d at %v is outside %v", v, at, d.Size)
		}
		for w := range v {
			if overlap(at, sizes[v], d.Nodes[w], sizes[w]) {
				t.Fatalf("nodes %d and %d overlap", v, w)
			}
		}
	}
	onRim := func(p model.Point, v int) bool {
		off := p.Sub(d.Nodes[v])
		return math.Abs(max(math.Abs(off.X)-sizes[v].X/2, math.Abs(off.Y)-sizes[v].Y/2)) < 2
	}
	for i, e := range edges {
		if path := d.Edges[i].Path; !onRim(path[0], e.From) || !onRim(path[len(path)-1], e.To) {
			t.Fatalf("edge %v runs from %v to %v", e, path[0], path[len(path)-1])
		}
	}
}

// torus is the state graph of two independent cycles, with a loop and parallel edges.
func torus(k int) (sizes []model.Point, edges []layout.Edge) {
	pairs := [][2]int{{0, 0}, {0, 0}, {0, 1}, {1, 0}}
	for v := range k * k {
		sizes = append(sizes, model.Point{X: float64(60 + v%3*20), Y: 30})
		pairs = append(pairs, [2]int{v, v/k*k + (v+1)%k}, [2]int{v, (v + k) % (k * k)})
	}
	for _, p := range pairs {
		edges = append(edges, layout.Edge{From: p[0], To: p[1], Label: model.Point{X: 40, Y: 16}})
	}
	return sizes, edges
}

func TestGraphJoinsRimsAndKeepsSmallGraphsLabelsFree(t *testing.T) {
	for _, k := range []int{3, 30} {
		sizes, edges := torus(k)
		d, err := layout.Graph(t.Context(), sizes, edges)
		if err != nil {
			t.Fatal(err)
		}
		wantDrawn(t, d, sizes, edges)
		for i := 0; k == 3 && i < len(edges); i++ {
			for v, at := range d.Nodes {
				if overlap(d.Edges[i].Label, edges[i].Label, at, sizes[v]) {
					t.Errorf("label %d covers node %d", i, v)
				}
			}
			for j := range i {
				if overlap(d.Edges[i].Label, edges[i].Label, d.Edges[j].Label, edges[j].Label) {
					t.Errorf("labels %d and %d overlap", i, j)
				}
			}
		}
	}
}

func TestTreeCentersParentsOverOrderedChildren(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var sizes []model.Point
		var edges []layout.Edge
		children := map[int][]int{}
		for v := range rapid.IntRange(0, 40).Draw(t, "nodes") {
			sizes = append(sizes, model.Point{X: float64(rapid.IntRange(20, 200).Draw(t, "width")), Y: 30})
			if parent := rapid.IntRange(-1, v-1).Draw(t, "parent"); parent >= 0 {
				edges, children[parent] = append(edges, layout.Edge{From: parent, To: v}), append(children[parent], v)
			}
		}
		d := layout.Tree(sizes, edges)
		wantDrawn(t, d, sizes, edges)
		for parent, list := range children {
			first, last := d.Nodes[list[0]], d.Nodes[list[len(list)-1]]
			if at := d.Nodes[parent]; math.Abs(first.X+last.X-2*at.X) > 1e-6 || first.X > last.X || first.Y <= at.Y {
				t.Fatalf("node %d at %v has children from %v to %v", parent, at, first, last)
			}
		}
	})
}

func BenchmarkArrange(b *testing.B) {
	for _, nodes := range []int{50, 500, 2000} {
		n := modeltest.Drawn(b, rings(nodes/10, 5))
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			for b.Loop() {
				if _, err := layout.Arrange(b.Context(), n); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkComplete(b *testing.B) {
	for _, nodes := range []int{2000, 20_000} {
		for _, start := range [][2]string{{"layers", ""}, {"hub", "layout\n  place Lock at 0,0\n"}} {
			n := modeltest.Drawn(b, rings(nodes/10, 5)+start[1])
			b.Run(fmt.Sprint(start[0], "/", nodes), func(b *testing.B) {
				for b.Loop() {
					layout.Complete(n)
				}
			})
		}
	}
}

func TestCaptionsAndInscriptionsGetRoom(t *testing.T) {
	for _, text := range []string{
		`color Sector = 1..4
color Kind = {o1, o2}
var s: Sector
var o: Kind
place In: Kind = 2*o1 + o2
place Free: Sector = all
place Belt: Sector * Kind
place Out: Kind
transition enter: In(o) + Free(1) -> Belt(<1, o>)
transition move: Belt(<s, o>) + Free(succ(s)) -> Belt(<succ(s), o>) + Free(s)
  guard s < 4
transition leave: Belt(<4, o>) -> Out(o) + Free(4)`,
		`place p = 1
transition a: p -> q
  after uniform(100, 300)
  priority 2
transition b: p -> r
  after lognormal(10, 0.25)
  priority 2
transition c: q + r -> s
  after weibull(100, 300)`,
	} {
		n, err := layout.Arrange(t.Context(), modeltest.Drawn(t, text))
		if err != nil {
			t.Fatal(err)
		}
		if crowded := scene.Draw(n).Crowded(); crowded > 0 {
			t.Errorf("%d labels are crowded in\n%s", crowded, text)
		}
	}
}
