package window_test

import (
	"math/rand/v2"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/jeton/jeton/app/internal/window/windowtest"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/model/words"
)

var monkeyCommands = []string{
	"Undo", "Redo", "Cut", "Copy", "Paste", "Duplicate", "Delete", "Rename", "Rotate Transition", "Reverse Arc", "Straighten Arc",
	"Reset Label", "Align in a Row", "Distribute Vertically", "Zoom Out", "Fit", "Simulate", "Step", "Step Back", "Fire a Maximal Set",
	"Make This Marking Initial", "Inspect Panel", "Overview Panel",
}

// TestRandomGesturesUndoExactly runs while analyses do, and is meant for the race detector too.
func TestRandomGesturesUndoExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2 {
		u := windowtest.New(t)
		u.OpenSample("two-locks")
		start := text(u)
		for range 600 {
			u.CatchUp()
			act(u, random)
			if u.Stage().Held() {
				t.Fatalf("a dialog opened:\n%s", u.Shown())
			}
		}
		u.Press(fyne.KeyEscape)
		u.Run("Deselect")
		if end := text(u); format.Text(modeltest.Drawn(t, end)) != end {
			t.Fatalf("this does not reopen as it was saved:\n%s", end)
		}
		for _, more := u.Sheet().Doc.Undoable(); more; _, more = u.Sheet().Doc.Undoable() {
			u.Sheet().Doc.Undo()
		}
		if text(u) != start {
			t.Fatalf("undoing everything left\n%s", text(u))
		}
	}
}

func act(u *windowtest.User, random *rand.Rand) {
	pick := func(n int) int { return random.IntN(n) }
	spot := func() scene.Point {
		d, off := u.Sheet().Editor.Drawing(), pt(float64(pick(50)-25), float64(pick(50)-25))
		switch kind := pick(5); {
		case kind < 2 && len(d.Nodes) > 0:
			return d.Nodes[pick(len(d.Nodes))].At.Add(off.Mul(float64(kind)))
		case kind == 2 && len(d.Arcs) > 0:
			at, _ := d.Arcs[pick(len(d.Arcs))].At(float64(pick(3)) / 2)
			return at
		}
		return pt(float64(pick(900)), float64(pick(500)))
	}
	switch pick(10) {
	case 0, 1:
		u.Click(spot())
	case 2, 3, 4:
		u.Gesture(desktop.MouseButtonPrimary, fyne.KeyModifier(pick(4)/3), spot(), spot())
	case 5:
		u.Type(string([]rune(`vvvptarikn23+-c"é `)[pick(18)]))
	case 6:
		u.Press([]fyne.KeyName{fyne.KeyReturn, fyne.KeyEscape, fyne.KeyLeft, fyne.KeyDown, fyne.KeyDelete}[pick(5)])
	default:
		u.Run(words.Phrase(monkeyCommands[pick(len(monkeyCommands))]))
	}
}
