package panel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/jeton/jeton/app/internal/kit"
)

// A Check is a check box that passes on the keys which the toolkit's own would swallow.
type Check struct {
	widget.Check
	// OnEnter, if not nil, is what Enter does instead of ticking the box.
	OnEnter func()

	stage *kit.Stage
}

// NewCheck returns a box that is not ticked.
func NewCheck(stage *kit.Stage, text string, changed func(bool)) *Check {
	c := &Check{stage: stage}
	c.Text, c.OnChanged = text, changed
	c.ExtendBaseWidget(c)
	return c
}

// TypedKey implements [fyne.Focusable]. Space ticks the box as a rune.
func (c *Check) TypedKey(ev *fyne.KeyEvent) {
	canvas := fyne.CurrentApp().Driver().CanvasForObject(c.stage)
	switch enter := ev.Name == fyne.KeyReturn || ev.Name == fyne.KeyEnter; {
	case enter && c.OnEnter != nil:
		c.OnEnter()
	case enter:
		c.SetChecked(!c.Checked)
	case ev.Name == fyne.KeyEscape:
		c.stage.Escape()
	case ev.Name == fyne.KeyDown:
		canvas.FocusNext()
	case ev.Name == fyne.KeyUp:
		canvas.FocusPrevious()
	case ev.Name != fyne.KeySpace && !c.stage.Held():
		c.stage.OnKey(ev)
	}
}
