package model_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

const belt = `jeton 1
const N = 2
color Kind = {o1, o2}  # two kinds
color Spare = 1..9
color Sector = 1..N
var s: Sector
var o: Kind
function f: Kind -> Kind
  # a table
  o1 -> o2  # swapped
  o -> o1
place Kind: Kind = all
place Belt: Sector * Kind
transition enter: Kind(f(o)) -> 2*Belt(<s, o>)
  guard s < N
  do s := succ(s)
  rate Kind + Belt(<s, o1>)
query EF (Belt(<N, o1>) > Kind & enabled(enter(s = 1)))
`

func coloredEdit(t *testing.T, n *model.Net, change func(*model.Edit) error) *model.Net {
	t.Helper()
	n, err := n.Edit(change)
	if err != nil {
		t.Fatal(err)
	}
	if errs := color.Check(n); errs != nil {
		t.Fatalf("%v in\n%s", errs, format.Text(n))
	}
	return n
}

func declarationNamed(n *model.Net, name string) model.ID {
	for d := range model.All[model.Declaration](n) {
		if d.Names[0] == name {
			return d.ID
		}
	}
	return 0
}

func TestAColoredNetSavesAsItWasTyped(t *testing.T) {
	if got := format.Text(modeltest.Drawn(t, belt)); got != belt {
		t.Error(got)
	}
}

func TestRenamingReachesColorTermsAndKeepsPlacesApartFromSets(t *testing.T) {
	n := modeltest.Drawn(t, belt)
	got := format.Text(coloredEdit(t, n, func(e *model.Edit) error {
		e.RenameAll(map[model.ID]string{
			1: "M", n.PlaceNamed("Kind"): "Stock", n.PlaceNamed("Belt"): "A", n.TransitionNamed("enter"): "load", declarationNamed(n, "f"): "g",
		})
		_, err := e.Declare(declarationNamed(n, "s"), "var z: Sector")
		return err
	}))
	for _, want := range []string{
		"color Sector = 1..M", "place Stock: Kind = all", `load: Stock(g(o)) -> 2*"A"(<z, o>)`, "guard z < M", "do z := succ(z)",
		`rate Stock + "A"(<z, o1>)`, `EF ("A"(<M, o1>) > Stock & enabled(load(z = 1)))`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestCopyingCarriesTheDeclarationsInUse(t *testing.T) {
	n := modeltest.Drawn(t, belt)
	part, err := n.Extract([]model.ID{n.TransitionNamed("enter")})
	if err != nil || color.Check(part) != nil || declarationNamed(part, "Spare") != 0 || declarationNamed(part, "f") == 0 {
		t.Fatal(err, format.Text(part))
	}
	insert := func(e *model.Edit) error { e.Insert(part, model.Point{}); return nil }
	if got := format.Text(coloredEdit(t, n, insert)); strings.Count(got, "\ncolor ") != 3 || !strings.Contains(got, "enter2: Kind2(f(o)) -> 2*Belt2(<s, o>)") {
		t.Errorf("equal declarations are not shared in\n%s", got)
	}
	got := format.Text(coloredEdit(t, modeltest.Drawn(t, "const N = 5\ncolor Sector = 1..N\nvar s: Sector"), insert))
	if !strings.Contains(got, "color Sector2 = 1..N2\nvar s2: Sector2") || !strings.Contains(got, "guard s2 < N2") {
		t.Errorf("different declarations are not kept apart in\n%s", got)
	}
}

func TestANetIsColoredFromText(t *testing.T) {
	n := modeltest.Drawn(t, "place p = 2\ntransition t: p ->")
	const place, arc = 1, 3
	n = coloredEdit(t, n, func(e *model.Edit) error {
		_, err := e.Declare(0, "color C = {a, b}")
		for _, next := range []error{e.SetColor(place, "C"), e.SetMarking(place, "2*a"), e.SetInscription(arc, "all - b")} {
			if next != nil {
				err = next
			}
		}
		return err
	})
	p, _ := model.Get[model.Place](n, place)
	a, _ := model.Get[model.Arc](n, arc)
	if !n.Colored() || p.MarkingText() != "2*a" || a.Inscription() != "all - b" {
		t.Error(format.Text(n))
	}
	if _, err := model.New().Edit(func(e *model.Edit) error {
		_, err := e.Declare(0, "function f: C -> C\na => b")
		return err
	}); err == nil || !strings.HasPrefix(err.Error(), "line 2: ") {
		t.Error(err)
	}
}
