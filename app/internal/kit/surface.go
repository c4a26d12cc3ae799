package kit

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/jeton/jeton/canvas/scene"
)

// A renderer serves a widget that knows its own least size, and that lays out and
// colors its objects in one function.
type renderer struct {
	widget  fyne.Widget
	objects []fyne.CanvasObject
	draw    func(fyne.Size)
	content fyne.CanvasObject // refreshed along, if not nil
}

func (r *renderer) drawn() *renderer {
	r.draw(r.widget.Size())
	return r
}

func (r *renderer) Destroy()                     {}
func (r *renderer) Layout(size fyne.Size)        { r.draw(size) }
func (r *renderer) MinSize() fyne.Size           { return r.widget.MinSize() }
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }

func (r *renderer) Refresh() {
	r.draw(r.widget.Size())
	if r.content != nil {
		r.content.Refresh()
	}
	repaint(r.widget)
}

func put(o fyne.CanvasObject, x, y, width, height float32) {
	// Whole positions keep text and icons sharp.
	if at := fyne.NewPos(float32(math.Round(float64(x))), float32(math.Round(float64(y)))); at != o.Position() {
		o.Move(at)
	}
	o.Resize(fyne.NewSize(width, height))
}

func paintBox(box *canvas.Rectangle, fill, stroke scene.Ink, radius float32, size fyne.Size) {
	box.FillColor, box.StrokeColor, box.CornerRadius, box.StrokeWidth = Color(fill), Color(stroke), min(radius, size.Height/2), 0
	if stroke != scene.None {
		box.StrokeWidth = 1
		if fill == scene.None { // the toolkit blends an edge with the black of a clear fill
			faint := Color(scene.Paper)
			faint.A = 1
			box.FillColor = faint
		}
	}
	box.Resize(size)
}

// A Surface is a colored ground under some content.
type Surface struct {
	widget.BaseWidget

	fill, stroke scene.Ink
	radius       float32
	content      fyne.CanvasObject
	box          canvas.Rectangle
}

// NewSurface returns content on a ground with an edge and rounded corners.
func NewSurface(fill, stroke scene.Ink, radius float32, content fyne.CanvasObject) *Surface {
	s := &Surface{fill: fill, stroke: stroke, radius: radius, content: content}
	s.ExtendBaseWidget(s)
	return s
}

// Init makes s the plain ground of a widget that embeds it.
func (s *Surface) Init(self fyne.Widget, content fyne.CanvasObject) {
	s.content = content
	s.ExtendBaseWidget(self)
}

// Rule returns a thin line, across a Column or down a FullRow.
func Rule() *Surface { return NewSurface(scene.Border, scene.None, 0, Pad(0.5, 0.5)) }

// SetInks changes the ground and the edge.
func (s *Surface) SetInks(fill, stroke scene.Ink) {
	if fill != s.fill || stroke != s.stroke {
		s.fill, s.stroke = fill, stroke
		paintBox(&s.box, fill, stroke, s.radius, s.Size())
		s.box.Refresh()
	}
}

func (s *Surface) inner() fyne.CanvasObject        { return s.content }
func (s *Surface) heightFor(width float32) float32 { return heightFor(s.content, width) }

// MinSize implements [fyne.CanvasObject].
func (s *Surface) MinSize() fyne.Size { return s.content.MinSize() }

// CreateRenderer implements [fyne.Widget].
func (s *Surface) CreateRenderer() fyne.WidgetRenderer {
	return (&renderer{widget: s, objects: []fyne.CanvasObject{&s.box, s.content}, content: s.content, draw: func(size fyne.Size) {
		paintBox(&s.box, s.fill, s.stroke, s.radius, size)
		s.content.Resize(size)
	}}).drawn()
}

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

	// Tip is shown when the pointer rests on the control.
	Tip string
}

// Tapped first ends the editing of any field, so that the action sees its value.
func (c *control) Tapped(*fyne.PointEvent) {
	hideTip(c.self)
	canvas := fyne.CurrentApp().Driver().CanvasForObject(c.self)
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
}

// FocusLost implements [fyne.Focusable].
func (c *control) FocusLost() {
	c.focused = false
	c.changed()
}

// TypedRune implements [fyne.Focusable].
func (c *control) TypedRune(rune) {}

// TypedKey activates the control on Enter and Space.
func (c *control) TypedKey(ev *fyne.KeyEvent) {
	switch ev.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeySpace:
		c.activate()
	case fyne.KeyEscape:
		escape(c.self)
	}
}

// An Icon shows one of the built-in icons.
type Icon struct {
	widget.BaseWidget
	name string
	ink  scene.Ink
	side float32
}

// NewIcon returns an icon in a square of this side.
func NewIcon(name string, ink scene.Ink, side float32) *Icon {
	i := &Icon{name: name, ink: ink, side: side}
	i.ExtendBaseWidget(i)
	return i
}

// MinSize implements [fyne.CanvasObject].
func (i *Icon) MinSize() fyne.Size { return fyne.NewSquareSize(i.side) }

// CreateRenderer implements [fyne.Widget].
func (i *Icon) CreateRenderer() fyne.WidgetRenderer {
	image := &canvas.Image{}
	return (&renderer{widget: i, objects: []fyne.CanvasObject{image}, draw: func(size fyne.Size) {
		put(image, (size.Width-i.side)/2, (size.Height-i.side)/2, i.side, i.side)
		setIcon(image, i.name, i.ink)
	}}).drawn()
}

func setIcon(image *canvas.Image, name string, ink scene.Ink) {
	if resource := IconResource(name, ink); image.Resource != resource {
		image.Resource = resource
		image.Refresh()
	}
}
