package model_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

func apply(n *model.Net, change func(*model.Edit)) (*model.Net, error) {
	return n.Edit(func(e *model.Edit) error { change(e); return nil })
}

func wantEdit(t *testing.T, n *model.Net, change func(*model.Edit), want string) {
	t.Helper()
	n, err := apply(n, change)
	if err != nil {
		t.Fatal(err)
	}
	if got := format.Text(n); got != "jeton 1\n"+want+"\n" {
		t.Errorf("got\n%s", got)
	}
}

func TestDeletingANodeTakesItsArcsAndRanksAlong(t *testing.T) {
	n := modeltest.Drawn(t, "transition t: a + b -> a\ntransition u: b ->\ntransition v\npriority t > u > v\npriority u > v")
	wantEdit(t, n, func(e *model.Edit) { e.Delete(n.PlaceNamed("a"), n.TransitionNamed("u")) }, "transition t: b ->\ntransition v: ->\npriority t > v")
}

func TestARefusedEditSaysWhyAndChangesNothing(t *testing.T) {
	n := modeltest.Drawn(t, "transition t: a -> b\n  rate a")
	before := format.Text(n)
	for want, change := range map[string]func(*model.Edit){
		"transition t: there is no place or constant named a": func(e *model.Edit) { e.Delete(n.PlaceNamed("a")) },
		"place a: the name is already taken by place a":       func(e *model.Edit) { e.Rename(n.PlaceNamed("b"), "a") },
		"must join a place and a transition":                  func(e *model.Edit) { e.Connect(model.Arc{Place: 1, Transition: 2}) },
		"within a billion":                                    func(e *model.Edit) { e.MoveTo(1, model.Point{X: 1e10}) },
	} {
		if _, err := apply(n, change); err == nil || !strings.Contains(err.Error(), want) || format.Text(n) != before {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRenamingFollowsIntoExpressions(t *testing.T) {
	n := modeltest.Drawn(t, "transition a: a -> b\n  rate a/b\nquery EF (enabled(a) & a > b)")
	wantEdit(t, n, func(e *model.Edit) { e.RenameAll(map[model.ID]string{1: "b", 2: "a", 3: "t"}) }, "transition t: b -> a\n  rate b/a\nquery EF (enabled(t) & b > a)")
}

func TestARenameThatWouldChangeWhatAnExpressionMeansIsRefused(t *testing.T) {
	n := modeltest.Drawn(t, "input a\ntransition t: p -> q\n  when p > 0")
	if _, err := apply(n, func(e *model.Edit) { e.Rename(n.PlaceNamed("p"), "a") }); err == nil {
		t.Error("the condition now reads the input")
	}
	wantEdit(t, n, func(e *model.Edit) { e.Rename(n.PlaceNamed("q"), "a") }, "input a\ntransition t: p -> a\n  when p > 0")
}

func TestRenamingAPlaceLeavesTheSignalOfItsName(t *testing.T) {
	n := modeltest.Drawn(t, "input a\ntransition t: a ->\n  weight a\n  when a\nquery EF a")
	wantEdit(t, n, func(e *model.Edit) { e.Rename(n.PlaceNamed("a"), "p") }, "input a\ntransition t: p ->\n  weight p\n  when a\nquery EF p")
}

func TestOnlyEditsOfTheDrawingKeepResults(t *testing.T) {
	n := modeltest.Drawn(t, "transition t: a -> b")
	same, _ := apply(n, func(e *model.Edit) { e.Rename(1, "a") })
	moved, _ := apply(n, func(e *model.Edit) { e.MoveTo(1, model.Point{X: 5}); e.Add(model.Note{Text: "hi"}) })
	marked, _ := apply(n, func(e *model.Edit) { model.Update(e, 1, func(p *model.Place) { p.Tokens = expr.Int(1) }) })
	if same != n || moved == n || !moved.SameMeaning(n) || marked.SameMeaning(n) {
		t.Error("SameMeaning is wrong")
	}
}

func TestACopyBringsWhatItNeedsAndGetsFreshNames(t *testing.T) {
	n := modeltest.Drawn(t, "const N = 2\nconst M = 1\nplace p1 = N\ntransition t: p1 -> q\n  rate p1")
	part, err := n.Extract([]model.ID{n.TransitionNamed("t")})
	if err != nil {
		t.Fatal(err)
	}
	wantEdit(t, modeltest.Drawn(t, "const N = 5\nplace p1\ntransition t"), func(e *model.Edit) { e.Insert(part, model.Point{X: 20}) },
		"const N = 5\nconst N2 = 2\nplace p1\nplace p2 = N2\ntransition t: ->\ntransition t2: p2 ->\n  rate p2")
}

func TestAlignAndDistribute(t *testing.T) {
	const places = "place a\nplace b\nplace c\nlayout\n"
	n := modeltest.Drawn(t, places+" place a at 0,0\n place b at 100,50\n place c at 10,20")
	wantEdit(t, n, func(e *model.Edit) {
		e.Align([]model.ID{1, 2, 3}, model.Row)
		e.Distribute([]model.ID{1, 2, 3}, model.Row)
	}, places+"  place a at 0,20\n  place b at 100,20\n  place c at 50,20")
}

// BenchmarkEdit commits edits to a net of 2,000 nodes and 4,000 arcs. The target is 5 ms.
func BenchmarkEdit(b *testing.B) {
	var text strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&text, "transition t%d: p%[1]d + p%d -> 2*p%d + p%d\n", i, (i+1)%1000, (i+2)%1000, (i+7)%1000)
	}
	n := modeltest.Drawn(b, text.String())
	var all []model.ID
	for node := range n.Nodes() {
		all = append(all, node.ID)
	}
	p, t := n.PlaceNamed("p500"), n.TransitionNamed("t0")
	for _, c := range []struct {
		name   string
		change func(*model.Edit)
	}{
		{"move", func(e *model.Edit) { e.MoveTo(p, model.Point{X: 20}) }},
		{"move-all", func(e *model.Edit) { e.Move(all, model.Point{X: 20}) }},
		{"add", func(e *model.Edit) { e.Add(model.Place{Node: model.Node{Name: e.FreshName("p1")}}) }},
		{"connect", func(e *model.Edit) { e.Connect(model.Arc{Place: p, Transition: t}) }},
		{"rename", func(e *model.Edit) { e.Rename(p, "q") }},
		{"delete", func(e *model.Edit) { e.Delete(p) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := apply(n, c.change); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
