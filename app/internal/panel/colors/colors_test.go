package colors_test

import (
	"os"
	"strings"
	"testing"

	"github.com/jeton/jeton/app/internal/window/windowtest"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/samples"
)

func TestMain(m *testing.M) {
	layout.Serve()
	os.Exit(m.Run())
}

func open(t *testing.T, text string) *windowtest.User {
	if sample, ok := samples.Named(text); ok {
		text = format.Text(sample.Net)
	}
	u := windowtest.Open(t, text)
	u.Tap("Colors")
	return u
}

func awaitText(u *windowtest.User, text string) {
	u.Until(text, func() bool { return strings.Contains(format.Text(u.Sheet().Net()), text) })
}

func TestAPlainNetIsColoredFromTemplates(t *testing.T) {
	u := open(t, "place Idle = 2\ntransition go: Idle -> 3*Busy")
	u.Tap("Add colors")
	u.Tap("Apply")
	u.Tap("Kind")
	awaitText(u, "place Idle: Kind = 2*all")
	awaitText(u, "transition go: Idle(k) -> 3*Busy(k)")
	for _, name := range []string{"List of Colors", "Range of Numbers", "Tuples", "Subset", "Variable", "Function", "Class", "Object"} {
		before := u.Sheet().Net()
		u.Tap("Add")
		u.Tap(name)
		u.Tap("Apply")
		if problems := color.Check(u.Sheet().Net()); problems != nil || u.Sheet().Net() == before {
			t.Fatalf("the template %s does not hold: %v\n%s", name, problems, u.Shown())
		}
	}
}

func TestATypeErrorShowsOnItsArcAndIsMendedInThePanel(t *testing.T) {
	u := open(t, "color K = {a, b}\nvar x: K\nplace p: K = all\ntransition t: p(y) ->")
	u.See("1 type error")
	s := u.Sheet()
	if id := s.Net().TransitionNamed("t"); s.Editor.Overlay().Marks[id].Badge != "!" || !strings.Contains(strings.ToLower(s.Explain(id)), "y") {
		t.Errorf("t has the mark %v and the tip %q", s.Editor.Overlay().Marks[id], s.Explain(id))
	}
	subject := color.Check(s.Net())[0].Subject.String()
	u.Tap(strings.ToUpper(subject[:1]) + subject[1:])
	u.Press("BackSpace")
	u.Type("x")
	u.Press("Return")
	awaitText(u, "p(x)")
	u.See("2 places and 2 transitions")
	if mark := s.Editor.Overlay().Marks[s.Net().TransitionNamed("t")]; mark.Halo == scene.Bad {
		t.Error("the mark outlives the error")
	}
}

func TestATypeErrorInAFunctionIsMendedAtItsLine(t *testing.T) {
	u := open(t, "color K = {a, b}\nfunction f: K -> K\n  a -> z\n  b -> a\nplace p: K = f(all)")
	u.See("1 type error")
	u.Tap("a -> z")
	u.Press("BackSpace")
	u.Type("b")
	u.Tap("Apply")
	awaitText(u, "a -> b\n  b -> a")
}

func TestObjectsPlayByChosenBindings(t *testing.T) {
	u := open(t, "parts-objects")
	u.Run("Simulate")
	u.Until("a game", func() bool { return u.Sheet().Player().Hint() != "" })
	u.Click(u.At("begin"))
	u.Tap("Try another…")
	u.See("3 enabled bindings")
	u.Fill("x", "pi1")
	u.See("Step 1 of 1")
	u.Click(u.At("end"))
	u.See("Step 2 of 2")
	u.Tap("Bindings…")
	u.Tap("begin")
	u.Fill("x", "pi1") // which is due for milling now
	u.See("2 enabled bindings")
	u.Tap("Close")
	u.Run("Reset")
	u.See("Step 0 of 2")
	u.Tap("Bindings…")
	u.Tap("begin")
	u.Fill("y", "ma2 ")
	u.See("Step 1 of 1")
}

func TestAnInfiniteSetPlaysAndItsMarkingIsKept(t *testing.T) {
	u := open(t, "var n: natural\nplace p: natural\ntransition put: -> p(<n>)\n  guard n > 5")
	u.Run("Simulate")
	u.Until("a game", func() bool { return u.Sheet().Player().Hint() != "" })
	u.Click(u.At("put"))
	u.See("give it a value")
	u.Fill("n", "3")
	u.See("n > 5")
	u.Fill("n", "1000000007")
	u.See("Step 1 of 1")
	u.Tap("Keep marking")
	awaitText(u, "natural = 1000000007")
}

func TestAnUnfoldingSharesItsSelection(t *testing.T) {
	u := open(t, "conveyor")
	colored := u.Sheet()
	u.Run("Unfold")
	u.Until("the unfolding", func() bool { return u.Sheet() != colored })
	plain := u.Sheet()
	plain.Editor.Select(plain.Net().PlaceNamed("Belt(2, o1)"))
	if got := colored.Editor.Selection(); len(got) != 1 || got[0] != colored.Net().PlaceNamed("Belt") || len(plain.Editor.Selection()) != 1 {
		t.Errorf("selected %v and %v", got, plain.Editor.Selection())
	}
	colored.Editor.Select(colored.Net().TransitionNamed("move"))
	if got := len(plain.Editor.Selection()); got != 6 {
		t.Errorf("move has %d bindings selected", got)
	}
	u.Tap("Belt")
	if got := len(plain.Editor.Selection()); got != 8 {
		t.Errorf("Belt has %d colors selected", got)
	}
}

// The net is large, so that the unfolding for the other panels ends after the user asks.
func TestUnfoldingCanBeAskedForAtOnce(t *testing.T) {
	u := windowtest.Open(t, "color C = 1..8000\nvar c: C\nplace p: C = all\nplace q: C\ntransition t: p(c) -> q(c)")
	colored := u.Sheet()
	u.Run("Unfold")
	u.Until("the unfolding", func() bool { return u.Sheet() != colored })
	if places, transitions, _ := u.Sheet().Net().Size(); places != 16000 || transitions != 8000 {
		t.Errorf("it has %d places and %d transitions", places, transitions)
	}
}

func TestALargeUnfoldingOpensInCloseUp(t *testing.T) {
	u := open(t, "philosophers-n")
	colored := u.Sheet()
	u.Run("Unfold")
	u.Until("the unfolding", func() bool { return u.Sheet() != colored })
	editor := u.Sheet().Editor
	if editor.Zoom() != 1 || !editor.InView().Contains(u.At("Eating(1)")) {
		t.Errorf("it shows %v at %.2f", editor.InView(), editor.Zoom())
	}
	u.Tap("Whole net")
	if in := editor.InView(); in.Union(editor.Scene().Bounds) != in {
		t.Errorf("the whole net is not in %v", in)
	}
	u.Click(u.At("Eating(4)"))
	if u.Tap("Close-up"); editor.Zoom() != 1 || !editor.InView().Contains(u.At("Eating(4)")) {
		t.Errorf("the close-up of the selection shows %v", editor.InView())
	}
}

func TestAlikePartsAreFoundAndFolded(t *testing.T) {
	u := open(t, "place Lock = 1\nplace Idle_A = 1\nplace Idle_B = 1\ntransition go_A: Idle_A + Lock -> Busy_A\ntransition go_B: Idle_B + Lock -> Busy_B")
	u.Tap("Find by name")
	u.See("Idle_B, ")
	u.Tap("Fold")
	awaitText(u, "transition go: ")
	awaitText(u, "color Part = {A, B}")
}
