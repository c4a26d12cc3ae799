package compose_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/compose"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

func wantText(t *testing.T, n *model.Net, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if text := format.Text(n); !strings.Contains(text, part+"\n") {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func fuse(t *testing.T, text string, names ...string) (*model.Net, error) {
	n := modeltest.Drawn(t, text)
	var ids []model.ID
	for _, name := range names {
		ids = append(ids, max(n.PlaceNamed(name), n.TransitionNamed(name)))
	}
	return n.Edit(func(e *model.Edit) error { return compose.Fuse(e, ids) })
}

func TestFusedPlacesShareTokensArcsAndMentions(t *testing.T) {
	n, err := fuse(t, "place a = 1\n  capacity 5\nplace b = 2\n  capacity 3\n  delay 4\ntransition t: a + b -> c\n  rate 2*b\ntransition u: !a + !3*b -> b", "a", "b")
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, n, "place a = 2\n  capacity 3\n  delay 4", "transition t: 2*a -> c", "transition u: !a -> a")
	if strings.Contains(format.Text(n), "b") {
		t.Errorf("b is still named in\n%s", format.Text(n))
	}
}

func TestFusedTransitionsNeedBothConditions(t *testing.T) {
	n, err := fuse(t, "input x, y\ntransition t: a -> b\n  when x\ntransition u: c -> d\n  when y\ntransition v: a ->\npriority u > v", "t", "u")
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, n, "transition t: a + c -> b + d\n  when x & y", "priority t > v")
}

func TestFusionRefusesWhatCannotBeOne(t *testing.T) {
	const text = "transition t: a -> b\n  rate 1\ntransition u: b -> a\n  rate 2\ntransition v: a ->\npriority t > v"
	for want, names := range map[string][]string{
		`t cannot have both "rate 1" and "rate 2"`: {"t", "u"},
		"only places fuse with places":             {"a", "t"},
		"at least two":                             {"a", "a"},
		"circle":                                   {"t", "v"},
	} {
		if _, err := fuse(t, text, names...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", names, err, want)
		}
	}
}

func TestInsertFusesNodesOfTheSameNameAndKind(t *testing.T) {
	other := modeltest.Drawn(t, "note \"hello\"\nplace Lock = 1\ntransition b: Lock -> In\ntransition sync: In -> Lock + a")
	n, err := modeltest.Drawn(t, "place Lock = 1\ntransition a: Lock -> Busy\ntransition sync: Busy ->").Edit(func(e *model.Edit) error {
		added, fused, err := compose.Insert(e, other, model.Point{})
		if len(added) != 4 || !slices.Equal(fused, []string{"Lock", "sync"}) {
			t.Errorf("added %v and fused %v", added, fused)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, n, "place Lock = 1", "transition b: Lock -> In", "transition sync: Busy + In -> Lock + a")
}

// The incidence matrix of the whole is the sum of those of the parts, by name.
func TestInsertAddsTheEffectsOfBothNets(t *testing.T) {
	nets := modeltest.Random(modeltest.Shape{Places: 4, Transitions: 4, Tokens: 2, Weight: 2, Reads: true, Inhibitors: true})
	rapid.Check(t, func(t *rapid.T) {
		a, b := modeltest.Drawn(t, nets.Draw(t, "a")), modeltest.Drawn(t, nets.Draw(t, "b"))
		whole, err := a.Edit(func(e *model.Edit) error { _, _, err := compose.Insert(e, b, model.Point{}); return err })
		if err != nil {
			t.Fatal(err)
		}
		balance := map[[2]string]int64{}
		for i, drawn := range []*model.Net{a, b, whole} {
			n := flat.Compile(drawn)
			for _, tr := range n.Transitions {
				for _, e := range tr.Effects {
					balance[[2]string{tr.Name, n.Places[e.Place].Name}] += e.Delta * []int64{1, 1, -1}[i]
				}
			}
		}
		for pair, rest := range balance {
			if rest != 0 {
				t.Fatalf("%v is off by %d", pair, rest)
			}
		}
	})
}

func TestPatternsAreLaidOutAndCanFire(t *testing.T) {
	for _, p := range compose.Patterns() {
		n := flat.Compile(p.Net)
		if p.Name == "" || p.Summary == "" || n.AppendEnabled(nil, n.Initial) == nil {
			t.Errorf("the pattern %q lacks a name, a summary or a first step", p.Name)
		}
		for node := range p.Net.Nodes() {
			if !node.Placed {
				t.Errorf("%s: %s has no position", p.Name, node.Name)
			}
		}
	}
}

func TestColoredNodesFuseWithTheirColorsAndGuards(t *testing.T) {
	const text = "color C = 1..3\nvar x: C\nvar y: C\nplace a: C\nplace b: C = all\nplace n\n" +
		"transition t: a(x) + b(y) -> n\n  guard x < 3\ntransition u: n -> a(x)\n  guard x > 1"
	n, err := fuse(t, text, "a", "b")
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, n, "place a: C = all", "transition t: a(x + y) -> n")
	if n, err = fuse(t, text, "t", "u"); err != nil {
		t.Fatal(err)
	}
	wantText(t, n, "  guard x < 3 & x > 1")
	if _, err = fuse(t, text, "a", "n"); err == nil || !strings.Contains(err.Error(), "different color sets") {
		t.Errorf("fusing a colored place with a neutral one gave %v", err)
	}
}
