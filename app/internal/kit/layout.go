package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// A wrapper is a widget whose height depends on its width, which the toolkit's own
// layouts cannot ask about.
type wrapper interface{ heightFor(width float32) float32 }

func heightFor(o fyne.CanvasObject, width float32) float32 {
	if c, ok := o.(*fyne.Container); ok {
		if l, ok := c.Layout.(*layout); ok {
			return l.arrange(shown(c.Objects), fyne.NewSize(width, 0), func(fyne.CanvasObject, fyne.Position, fyne.Size) {})
		}
	}
	if w, ok := o.(wrapper); ok {
		return w.heightFor(width)
	}
	return o.MinSize().Height
}

type placer = func(fyne.CanvasObject, fyne.Position, fyne.Size)

// A layout places objects in a size and returns the height that they need. A size
// without height asks only for that.
type layout struct {
	arrange  func(objects []fyne.CanvasObject, size fyne.Size, place placer) float32
	minWidth func(objects []fyne.CanvasObject) float32
	stretch  bool
	width    float32
}

func shown(objects []fyne.CanvasObject) []fyne.CanvasObject {
	hidden := func(o fyne.CanvasObject) bool { return !o.Visible() }
	if slices.ContainsFunc(objects, hidden) {
		return slices.DeleteFunc(slices.Clone(objects), hidden)
	}
	return objects
}

func (l *layout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	l.width = size.Width
	l.arrange(shown(objects), size, func(o fyne.CanvasObject, at fyne.Position, size fyne.Size) {
		put(o, at.X, at.Y, size.Width, size.Height)
	})
}

func (l *layout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	objects = shown(objects)
	least := l.minWidth(objects)
	width := max(l.width, least)
	if l.width == 0 {
		width = max(least, 260) // not laid out yet: about the width of a panel
	}
	return fyne.NewSize(least, l.arrange(objects, fyne.NewSize(width, 0), func(fyne.CanvasObject, fyne.Position, fyne.Size) {}))
}

func widest(objects []fyne.CanvasObject) (width float32) {
	for _, o := range objects {
		width = max(width, minWidth(o))
	}
	return width
}

// minWidth spares nested layouts from working out their heights.
func minWidth(o fyne.CanvasObject) float32 {
	if c, ok := o.(*fyne.Container); ok {
		if l, ok := c.Layout.(*layout); ok {
			return l.minWidth(shown(c.Objects))
		}
	}
	if s, ok := o.(interface{ inner() fyne.CanvasObject }); ok {
		return minWidth(s.inner())
	}
	return o.MinSize().Width
}

func stretches(o fyne.CanvasObject) bool {
	c, ok := o.(*fyne.Container)
	if !ok {
		return false
	}
	l, ok := c.Layout.(*layout)
	return ok && l.stretch
}

// Stretch makes objects take up the room that their Row or Column has to spare.
// Without objects it is a spacer; several lie over one another.
func Stretch(objects ...fyne.CanvasObject) *fyne.Container {
	c := Pad(0, 0, objects...)
	c.Layout.(*layout).stretch = true
	return c
}

// Pad puts margins left and right, and above and below.
func Pad(x, y float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&layout{
		minWidth: func(objects []fyne.CanvasObject) float32 { return widest(objects) + 2*x },
		arrange: func(objects []fyne.CanvasObject, size fyne.Size, place placer) (height float32) {
			for _, o := range objects {
				if size.Height == 0 {
					height = max(height, heightFor(o, size.Width-2*x))
				}
				place(o, fyne.NewPos(x, y), size.SubtractWidthHeight(2*x, 2*y))
			}
			return height + 2*y
		},
	}, objects...)
}

// Sized gives an object a fixed width, a fixed height or both; zero leaves one as it is.
func Sized(width, height float32, o fyne.CanvasObject) *fyne.Container {
	c := Pad(0, 0, o)
	l := c.Layout.(*layout)
	if width > 0 {
		l.minWidth = func([]fyne.CanvasObject) float32 { return width }
	}
	if inner := l.arrange; height > 0 {
		l.arrange = func(objects []fyne.CanvasObject, size fyne.Size, place placer) float32 {
			inner(objects, fyne.NewSize(size.Width, max(size.Height, height)), place)
			return height
		}
	}
	return c
}

// Column stacks objects at its full width.
func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&layout{
		minWidth: widest,
		arrange: func(objects []fyne.CanvasObject, size fyne.Size, place placer) float32 {
			heights := make([]float32, len(objects))
			needed, stretching := gap*float32(max(len(objects)-1, 0)), float32(0)
			for i, o := range objects {
				if stretches(o) && size.Height > 0 {
					stretching++
				} else {
					heights[i] = heightFor(o, size.Width)
				}
				needed += heights[i]
			}
			var y float32
			for i, o := range objects {
				if stretches(o) && size.Height > 0 {
					heights[i] = max(size.Height-needed, 0) / stretching
				}
				place(o, fyne.NewPos(0, y), fyne.NewSize(size.Width, heights[i]))
				y += heights[i] + gap
			}
			return needed
		},
	}, objects...)
}

// Row sets objects side by side, centered in its height.
func Row(gap float32, objects ...fyne.CanvasObject) *fyne.Container { return row(gap, 0.5, objects) }

// TopRow is a Row whose objects hang from its top.
func TopRow(gap float32, objects ...fyne.CanvasObject) *fyne.Container { return row(gap, 0, objects) }

// FullRow is a Row whose objects take its whole height.
func FullRow(gap float32, objects ...fyne.CanvasObject) *fyne.Container { return row(gap, -1, objects) }

// row puts this share of the spare height above each object; −1 leaves none spare.
func row(gap, above float32, objects []fyne.CanvasObject) *fyne.Container {
	total := func(objects []fyne.CanvasObject) float32 {
		width := gap * float32(max(len(objects)-1, 0))
		for _, o := range objects {
			width += minWidth(o)
		}
		return width
	}
	return container.New(&layout{
		minWidth: total,
		arrange: func(objects []fyne.CanvasObject, size fyne.Size, place placer) (needed float32) {
			spare, stretching := max(size.Width-total(objects), 0), float32(0)
			for _, o := range objects {
				if stretches(o) {
					stretching++
				}
			}
			var x float32
			for _, o := range objects {
				width, height := minWidth(o), size.Height
				if stretches(o) {
					width += spare / stretching
				}
				if above >= 0 || height == 0 {
					height = heightFor(o, width)
				}
				place(o, fyne.NewPos(x, max(above*(size.Height-height), 0)), fyne.NewSize(width, height))
				x, needed = x+width+gap, max(needed, height)
			}
			return needed
		},
	}, objects...)
}

// Shelf is a Row that needs no width: it leaves out the objects for which it has
// no room, from the last. Only the last may stretch.
func Shelf(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&layout{
		stretch:  true,
		minWidth: func([]fyne.CanvasObject) float32 { return 0 },
		arrange: func(objects []fyne.CanvasObject, size fyne.Size, place placer) (needed float32) {
			var x float32
			for _, o := range objects {
				width := minWidth(o)
				if stretches(o) {
					width = max(width, size.Width-x)
				}
				height := heightFor(o, width)
				at := fyne.NewPos(x, (size.Height-height)/2)
				if x+width > size.Width {
					at.Y = 10000 // below any window
				}
				place(o, at, fyne.NewSize(width, height))
				x, needed = x+width+gap, max(needed, height)
			}
			return needed
		},
	}, objects...)
}

// Flow sets objects side by side, and starts a new line when one is full.
func Flow(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&layout{
		minWidth: func([]fyne.CanvasObject) float32 { return 0 },
		arrange: func(objects []fyne.CanvasObject, size fyne.Size, place placer) float32 {
			var at fyne.Position
			var line float32
			for _, o := range objects {
				width := min(minWidth(o), size.Width)
				if at.X > 0 && at.X+width > size.Width {
					at, line = fyne.NewPos(0, at.Y+line+gap), 0
				}
				height := heightFor(o, width)
				place(o, at, fyne.NewSize(width, height))
				at.X, line = at.X+width+gap, max(line, height)
			}
			return at.Y + line
		},
	}, objects...)
}

// Relayout places the objects of a container again, without refreshing each of them.
func Relayout(c *fyne.Container) {
	if c.Size().Width > 0 {
		c.Layout.Layout(c.Objects, c.Size())
	}
	repaint(c)
}

func repaint(o fyne.CanvasObject) {
	if c := canvasOf(o); c != nil {
		c.Refresh(o)
	}
}

// SetShown shows or hides an object.
func SetShown(o fyne.CanvasObject, shown bool) {
	if shown && !o.Visible() {
		o.Show()
		repaint(o)
	} else if !shown && o.Visible() {
		o.Hide()
	}
}

// Page makes content scroll up and down.
func Page(content fyne.CanvasObject) *container.Scroll { return container.NewVScroll(content) }
