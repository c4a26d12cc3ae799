package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/jeton/jeton/canvas/scene"
)

// A Choice is content that can be clicked and can be the selected one, such as a
// row of a list.
type Choice struct {
	Surface
	control
	OnTap func()

	Tone     scene.Ink // of the selection; Accent by default
	Edged    bool      // whether it has an edge when not selected
	selected bool
}

// NewChoice returns content that calls onTap when it is clicked.
func NewChoice(content fyne.CanvasObject, onTap func()) *Choice {
	c := &Choice{OnTap: onTap, Tone: scene.Accent}
	c.content, c.radius = content, 7
	c.control = control{self: c, changed: c.restyle, activate: func() { c.OnTap() }}
	c.ExtendBaseWidget(c)
	return c
}

// SetSelected marks the choice or takes the mark away.
func (c *Choice) SetSelected(selected bool) {
	c.selected = selected
	c.restyle()
}

func (c *Choice) restyle() {
	fill, stroke := scene.None, scene.None
	switch {
	case c.selected:
		fill, stroke = c.Tone.Wash(), c.Tone.Soft()
	case c.hovered:
		fill = scene.Surface
	}
	if c.focused {
		stroke = scene.Accent
	} else if c.Edged && !c.selected {
		stroke = scene.Border
	}
	c.SetInks(fill, stroke)
}

// control is how buttons and choices answer the mouse and the keyboard.
type control struct {
	self              fyne.Widget
	changed, activate func()
	hovered, focused  bool
	sideways          func(by int) // if not nil, answers Left and Right

	// Tip is shown when the pointer rests on the control.
	Tip string
}

// Tapped first ends the editing of any field, so that the action sees its value.
func (c *control) Tapped(*fyne.PointEvent) {
	hideTip(c.self)
	canvas := canvasOf(c.self)
	if canvas != nil && !c.focused {
		canvas.Unfocus()
	}
	if c.activate(); canvas != nil && canvas.Overlays().Top() != nil { // no MouseOut will come
		c.hovered = false
		c.changed()
	}
}

// MouseIn implements [desktop.Hoverable].
func (c *control) MouseIn(*desktop.MouseEvent) {
	c.hovered = true
	c.changed()
	showTip(c.self, c.Tip)
}

// MouseMoved implements [desktop.Hoverable].
func (c *control) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements [desktop.Hoverable].
func (c *control) MouseOut() {
	c.hovered = false
	c.changed()
	hideTip(c.self)
}

// FocusGained implements [fyne.Focusable].
func (c *control) FocusGained() {
	c.focused = true
	c.changed()
	reveal(c.self)
}

// FocusLost implements [fyne.Focusable].
func (c *control) FocusLost() {
	c.focused = false
	c.changed()
}

// TypedRune leaves one-letter commands to the window.
func (c *control) TypedRune(r rune) {
	if s := stageOf(c.self); s != nil && r != ' ' && !s.Held() {
		s.OnRune(r)
	}
}

// TypedKey activates the control on Enter and Space, and moves on with Up and Down.
func (c *control) TypedKey(ev *fyne.KeyEvent) {
	switch s := stageOf(c.self); {
	case ev.Name == fyne.KeyReturn || ev.Name == fyne.KeyEnter || ev.Name == fyne.KeySpace:
		c.activate()
	case c.sideways != nil && ev.Name == fyne.KeyLeft:
		c.sideways(-1)
	case c.sideways != nil && ev.Name == fyne.KeyRight:
		c.sideways(1)
	case s == nil:
	case ev.Name == fyne.KeyEscape:
		s.Escape()
	case ev.Name == fyne.KeyDown:
		s.canvas().FocusNext()
	case ev.Name == fyne.KeyUp:
		s.canvas().FocusPrevious()
	case s.Held():
		s.dialogs[len(s.dialogs)-1].turnPage(ev.Name)
	default:
		s.OnKey(ev)
	}
}
