package kit

import (
	"iter"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

func canvasOf(o fyne.CanvasObject) fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(o) }

func children(o fyne.CanvasObject) []fyne.CanvasObject {
	switch x := o.(type) {
	case *fyne.Container:
		return x.Objects
	case *container.Scroll:
		return []fyne.CanvasObject{x.Content}
	case *widget.PopUp:
		return []fyne.CanvasObject{x.Content}
	case interface{ inner() fyne.CanvasObject }:
		return []fyne.CanvasObject{x.inner()}
	}
	return nil
}

// visible yields o and what shows inside it, in the order of reading.
func visible(o fyne.CanvasObject) iter.Seq[fyne.CanvasObject] {
	var walk func(fyne.CanvasObject, func(fyne.CanvasObject) bool) bool
	walk = func(o fyne.CanvasObject, yield func(fyne.CanvasObject) bool) bool {
		return !o.Visible() || yield(o) && !slices.ContainsFunc(children(o), func(child fyne.CanvasObject) bool { return !walk(child, yield) })
	}
	return func(yield func(fyne.CanvasObject) bool) { walk(o, yield) }
}

// way returns what lies between o and wanted, both included and the innermost first,
// or nil if o does not hold wanted.
func way(o, wanted fyne.CanvasObject) []fyne.CanvasObject {
	if o == wanted {
		return []fyne.CanvasObject{o}
	}
	for _, child := range children(o) {
		if inner := way(child, wanted); inner != nil {
			return append(inner, o)
		}
	}
	return nil
}

// HasFocus reports whether the keyboard is with o or with something in it.
func HasFocus(o fyne.CanvasObject) bool {
	c := canvasOf(o)
	if c == nil {
		return false
	}
	focused, _ := c.Focused().(fyne.CanvasObject)
	return focused != nil && way(o, focused) != nil
}

// FocusFirst gives the keyboard to the first thing in o that takes it, if there is one.
func FocusFirst(o fyne.CanvasObject) bool {
	return focusWhere(o, func(fyne.CanvasObject) bool { return true })
}

func focusWhere(o fyne.CanvasObject, suits func(fyne.CanvasObject) bool) bool {
	c := canvasOf(o)
	for x := range visible(o) {
		d, can := x.(fyne.Disableable)
		if f, ok := x.(fyne.Focusable); ok && c != nil && !(can && d.Disabled()) && suits(x) {
			c.Focus(f)
			return true
		}
	}
	return false
}

// caption is what a button or a choice is known by; "" for anything else.
func caption(o fyne.CanvasObject) string {
	switch x := o.(type) {
	case *Button:
		return x.text + x.icon
	case *Choice:
		for inner := range visible(x) {
			if t, ok := inner.(*Text); ok {
				return t.text
			}
		}
	}
	return ""
}

// Fill replaces the objects of a container. If the one with the keyboard goes, a new
// one with the same caption gets it.
func Fill(c *fyne.Container, objects ...fyne.CanvasObject) {
	had := HasFocus(c)
	c.Objects = objects
	if Relayout(c); had && !HasFocus(c) {
		name := caption(canvasOf(c).Focused().(fyne.CanvasObject))
		canvasOf(c).Unfocus()
		focusWhere(c, func(o fyne.CanvasObject) bool { return name != "" && caption(o) == name })
	}
}

// scrollAround returns the innermost scrolling area that holds o, and where o lies in
// its content.
func scrollAround(o fyne.CanvasObject) (_ *container.Scroll, at fyne.Position) {
	c := canvasOf(o)
	if c == nil {
		return nil, at
	}
	root := c.Content()
	if top := c.Overlays().Top(); top != nil {
		root = top
	}
	path := way(root, o)
	for i := 1; i < len(path); i++ {
		if s, ok := path[i].(*container.Scroll); ok {
			return s, at
		}
		at = at.Add(path[i-1].Position())
	}
	return nil, at
}

// reveal scrolls to an object that has got the keyboard.
func reveal(o fyne.CanvasObject) {
	const margin = 8
	s, at := scrollAround(o)
	if s == nil || s.Size().IsZero() {
		return
	}
	nearest := func(offset, start, size, room float32) float32 {
		if offset <= start && start+size <= offset+room {
			return offset
		}
		return max(0, min(max(offset, start+size+margin-room), start-margin))
	}
	s.ScrollToOffset(fyne.NewPos(nearest(s.Offset.X, at.X, o.Size().Width, s.Size().Width), nearest(s.Offset.Y, at.Y, o.Size().Height, s.Size().Height)))
}

// ScrollToTop shows the start of the area that o scrolls in, whose content has changed.
func ScrollToTop(o fyne.CanvasObject) {
	if s, _ := scrollAround(o); s != nil {
		s.Offset = fyne.Position{}
		s.Refresh()
	}
}

// ScrollBy moves the area that o scrolls in, and reports whether the key is one that does.
func ScrollBy(o fyne.CanvasObject, key fyne.KeyName) bool {
	s, _ := scrollAround(o)
	if s == nil {
		return false
	}
	page := 0.9 * s.Size().Height
	by := map[fyne.KeyName]float32{fyne.KeyUp: -60, fyne.KeyDown: 60, fyne.KeyPageUp: -page, fyne.KeyPageDown: page}[key]
	s.ScrollToOffset(s.Offset.AddXY(0, by))
	return by != 0
}
