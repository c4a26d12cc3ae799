package kit

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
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
