package windowtest

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"github.com/jeton/jeton/canvas/scene"
)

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
