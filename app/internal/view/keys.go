package view

import (
	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// Focus gives the editor the keyboard.
func (e *Editor) Focus() { e.focus(e) }

func (e *Editor) focus(target fyne.Focusable) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(e); c != nil && c.Focused() != target {
		c.Focus(target)
	}
}

// FocusGained implements [fyne.Focusable].
func (e *Editor) FocusGained() {}

// FocusLost implements [fyne.Focusable].
func (e *Editor) FocusLost() { e.pointer.space = false }

// KeyDown notes Space, with which a drag pans.
func (e *Editor) KeyDown(ev *fyne.KeyEvent) {
	e.pointer.space = e.pointer.space || ev.Name == fyne.KeySpace
}

// KeyUp implements [desktop.Keyable].
func (e *Editor) KeyUp(ev *fyne.KeyEvent) {
	e.pointer.space = e.pointer.space && ev.Name != fyne.KeySpace
}

var arrows = map[fyne.KeyName]scene.Point{fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: -1}, fyne.KeyDown: {Y: 1}}

// TypedKey gives up a gesture on Escape. The arrows move the selection by a step
// of the grid, or by one unit with Shift; without a selection they pan.
func (e *Editor) TypedKey(ev *fyne.KeyEvent) {
	direction, arrow := arrows[ev.Name]
	switch {
	case e.gesture != nil && ev.Name == fyne.KeyEscape:
		e.Settle()
	case e.gesture != nil:
	case !arrow || e.tool == PlayTool:
		e.owner.Key(ev)
	case len(e.selection) == 0:
		e.Pan(fyne.NewDelta(float32(-60*direction.X), float32(-60*direction.Y)))
	default:
		if modifiers()&fyne.KeyModifierShift == 0 {
			direction = direction.Mul(scene.GridStep)
		}
		e.edit(lang.T("Move"), func(edit *model.Edit) { edit.Move(e.Selection(), direction) })
	}
}

// TypedRune takes a digit as the start of the selected arc's weight or the
// selected place's tokens, and anything as the start of a colored arc's inscription.
func (e *Editor) TypedRune(r rune) {
	if e.gesture != nil {
		return
	}
	if len(e.selection) == 1 && e.tool != PlayTool {
		id := e.Selection()[0]
		arc, _ := model.Get[model.Arc](e.net, id)
		place, _ := model.Get[model.Place](e.net, arc.Place)
		if ('0' <= r && r <= '9' || place.Color != nil && r != ' ') && e.editCount(id, string(r)) {
			return
		}
	}
	e.owner.Rune(r)
}
