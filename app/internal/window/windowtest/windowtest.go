// Package windowtest drives the whole window in tests, with no display, by the
// gestures and the words that a user would.
package windowtest

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/window"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/modeltest"
)

// A User sits at a window. The test's goroutine stands for the toolkit's: work from
// the background arrives only while the user waits. The test's TestMain must call
// [layout.Serve].
type User struct {
	*window.Window
	t     testing.TB
	queue chan func()
}

// New returns a user at the start page.
func New(t testing.TB) *User {
	u := &User{t: t, queue: make(chan func(), 256)}
	over := make(chan struct{})
	u.Window = window.New(test.NewTempApp(t), "test", func(f func()) {
		select {
		case u.queue <- f:
		case <-over:
		}
	})
	t.Cleanup(func() { close(over); u.Window.Close() })
	return u
}

// Open returns a user who has opened a net, given as text.
func Open(t testing.TB, text string) *User {
	u := New(t)
	u.OpenNet("test", layout.Complete(modeltest.Drawn(t, text)))
	return u
}

// Until waits for a condition, and ends the test if it never comes about.
func (u *User) Until(what string, holds func() bool) {
	u.t.Helper()
	giveUp := time.After(40 * time.Second) // only so that a failing test ends
	for !holds() {
		select {
		case f := <-u.queue:
			f()
			u.CatchUp()
		case <-giveUp:
			u.t.Fatalf("waited in vain for %s; the window shows:\n%s", what, u.Shown())
		}
	}
}

// CatchUp takes in the work that has arrived from the background.
func (u *User) CatchUp() {
	for range len(u.queue) {
		(<-u.queue)()
	}
}

// walk visits what is visible: only the topmost dialog or menu if there is one.
// Tappable is the innermost such object around each.
func (u *User) walk(visit func(o fyne.CanvasObject, tappable fyne.Tappable)) {
	var walk func(fyne.CanvasObject, fyne.Tappable)
	walk = func(o fyne.CanvasObject, around fyne.Tappable) {
		if !o.Visible() {
			return
		}
		if t, ok := o.(fyne.Tappable); ok {
			around = t
		}
		visit(o, around)
		var children []fyne.CanvasObject
		switch x := o.(type) {
		case *kit.Text, *kit.Button:
		case *fyne.Container:
			children = x.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(x).Objects()
		}
		for _, child := range children {
			walk(child, around)
		}
	}
	if top := u.Canvas().Overlays().Top(); top != nil {
		walk(top, nil)
	} else {
		walk(u.Content(), nil)
	}
}

func textOf(o fyne.CanvasObject) string {
	switch x := o.(type) {
	case *kit.Text:
		return x.Text()
	case *kit.Button:
		if x.Text() == "" {
			return x.Tip
		}
		return x.Text()
	case *canvas.Text:
		return x.Text
	}
	return ""
}

// Shown returns all the text that is shown outside the canvas, a piece to a line.
func (u *User) Shown() string {
	var lines []string
	u.walk(func(o fyne.CanvasObject, _ fyne.Tappable) { lines = append(lines, textOf(o)) })
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n")
}

// See waits until the window shows some text.
func (u *User) See(text string) {
	u.t.Helper()
	u.Until(text, func() bool { return strings.Contains(u.Shown(), text) })
}

// Tap waits for an enabled button, row or menu item with exactly this text, or an
// icon with this tip, and clicks the first.
func (u *User) Tap(text string) {
	u.t.Helper()
	var target fyne.Tappable
	u.Until("a control named "+text, func() bool {
		u.walk(func(o fyne.CanvasObject, tappable fyne.Tappable) {
			if d, ok := tappable.(fyne.Disableable); target == nil && textOf(o) == text && !(ok && d.Disabled()) {
				target = tappable
			}
		})
		return target != nil
	})
	test.Tap(target)
}

// Fill replaces the text of the first box that follows this label or has it as its
// hint, and presses Enter.
func (u *User) Fill(label, text string) {
	u.t.Helper()
	var box *kit.Entry
	u.Until("a box named "+label, func() bool {
		labeled := false
		u.walk(func(o fyne.CanvasObject, _ fyne.Tappable) {
			labeled = labeled || textOf(o) == label
			if entry, ok := o.(*kit.Entry); ok && box == nil && (labeled || entry.PlaceHolder == label) {
				box = entry
			}
		})
		return box != nil
	})
	box.SetText(text)
	box.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

// Type types text where the keyboard is.
func (u *User) Type(text string) {
	for _, r := range text {
		if focused := u.Canvas().Focused(); focused != nil {
			focused.TypedRune(r)
		} else {
			u.Canvas().OnTypedRune()(r)
		}
	}
}

// Press presses a key.
func (u *User) Press(key fyne.KeyName) {
	if focused := u.Canvas().Focused(); focused != nil {
		focused.TypedKey(&fyne.KeyEvent{Name: key})
	} else {
		u.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: key})
	}
}

// Clipboard returns what was last copied.
func (u *User) Clipboard() string { return fyne.CurrentApp().Clipboard().Content() }

// At returns the center of the node with this name.
func (u *User) At(name string) scene.Point {
	u.t.Helper()
	for node := range u.Sheet().Editor.Drawing().Net.Nodes() {
		if node.Name == name {
			return node.At
		}
	}
	u.t.Fatalf("there is no node named %s", name)
	return scene.Point{}
}

func (u *User) mouse(at scene.Point, button desktop.MouseButton, keys fyne.KeyModifier) *desktop.MouseEvent {
	position := u.Sheet().Editor.PositionOf(at)
	return &desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: position, AbsolutePosition: position}, Button: button, Modifier: keys}
}

// Hover moves the pointer to a point of the drawing.
func (u *User) Hover(at scene.Point) { u.Sheet().Editor.MouseMoved(u.mouse(at, 0, 0)) }

// Click clicks a point of the drawing. Two in a row on one point are a double click.
func (u *User) Click(at scene.Point) { u.Gesture(desktop.MouseButtonPrimary, 0, at, at) }

// Drag drags from one point of the drawing to another.
func (u *User) Drag(from, to scene.Point) { u.Gesture(desktop.MouseButtonPrimary, 0, from, to) }

// Gesture presses a button at one point of the drawing and releases it at another.
func (u *User) Gesture(button desktop.MouseButton, keys fyne.KeyModifier, from, to scene.Point) {
	e := u.Sheet().Editor
	u.Hover(from)
	press, release := u.mouse(from, button, keys), u.mouse(to, button, keys)
	e.MouseDown(press)
	if step := release.Position.Subtract(press.Position); from != to {
		half := fyne.NewDelta(step.X/2, step.Y/2)
		for _, position := range []fyne.Position{press.Position.Add(half), release.Position} {
			e.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: position}, Dragged: half})
		}
	}
	e.MouseUp(release)
}
