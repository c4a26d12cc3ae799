// Package chartview shows charts in the window, and gets them out of it: as a
// picture, as CSV, or in a tab of their own.
package chartview

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/jeton/jeton/app/internal/chart"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/paint"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/words"
)

// A View draws a chart at its own size. It needs room: kit.Sized or kit.Stretch.
type View struct {
	widget.BaseWidget

	// OnTap, if set, gets the value of X at a click.
	OnTap func(x float64)
	// Full, if set, makes the chart whose figures are exported, for more detail.
	Full func() *chart.Chart

	sheet *desk.Sheet
	name  words.Phrase
	chart *chart.Chart

	plot      *chart.Plot // nil until it is needed
	firstLane int
	raster    *canvas.Raster
	painter   paint.Painter

	tab   *desk.Tab // nil unless it is open
	large *View     // in the tab
}

// New returns an empty view. Its name, such as "Gantt chart", titles its tab and
// ends the names of its files.
func New(s *desk.Sheet, name words.Phrase) *View {
	v := &View{}
	v.init(v, s, name)
	return v
}

func (v *View) init(self fyne.Widget, s *desk.Sheet, name words.Phrase) {
	v.sheet, v.name, v.chart = s, name, &chart.Chart{}
	v.raster = canvas.NewRaster(v.frame)
	v.raster.ScaleMode = canvas.ImageScalePixels
	v.ExtendBaseWidget(self)
}

// A Scrolling view moves through the lanes that do not fit when the wheel turns. A
// plain View leaves the wheel to the panel around it.
type Scrolling struct{ View }

// NewScrolling is [New] for a place that does not scroll itself, such as the drawer.
func NewScrolling(s *desk.Sheet, name words.Phrase) *Scrolling {
	v := &Scrolling{}
	v.init(v, s, name)
	return v
}

// Scrolled implements [fyne.Scrollable].
func (v *Scrolling) Scrolled(ev *fyne.ScrollEvent) {
	first := min(v.firstLane, v.laidOut().Hidden)
	if ev.Scrolled.DY < 0 {
		first++
	} else if ev.Scrolled.DY > 0 {
		first--
	}
	v.firstLane = max(first, 0)
	v.redraw()
}

// Set shows a chart, here and in the view's tab. The chart must not change afterward.
func (v *View) Set(c *chart.Chart) {
	v.chart = c
	v.redraw()
	if v.large != nil {
		v.large.Set(c)
	}
}

// Chart returns what is shown.
func (v *View) Chart() *chart.Chart { return v.chart }

func (v *View) redraw() {
	v.plot = nil
	canvas.Refresh(v.raster)
}

func (v *View) laidOut() *chart.Plot {
	if v.plot == nil {
		v.plot = v.chart.Draw(scene.Pt(float64(v.Size().Width), float64(v.Size().Height)), v.firstLane, lang.Current())
	}
	return v.plot
}

// frame is given the size in the device's pixels.
func (v *View) frame(width, height int) image.Image {
	p, size := &v.painter, image.Rect(0, 0, max(width, 1), max(height, 1))
	if p.Image == nil || p.Image.Rect != size {
		p.Image = image.NewRGBA(size)
	}
	p.Palette, p.Scale = view.Palette(), float64(size.Dx())/float64(max(v.Size().Width, 1))
	p.Clear()
	p.Scene(&scene.Scene{Shapes: v.laidOut().Shapes[1:]}) // the first is the paper
	return p.Image
}

// Tapped implements [fyne.Tappable].
func (v *View) Tapped(ev *fyne.PointEvent) {
	if x, inside := v.laidOut().XAt(scene.Pt(float64(ev.Position.X), float64(ev.Position.Y))); inside && v.OnTap != nil {
		v.OnTap(x)
	}
}

// CreateRenderer implements [fyne.Widget].
func (v *View) CreateRenderer() fyne.WidgetRenderer { return renderer{v} }

type renderer struct{ v *View }

func (r renderer) Destroy()                     {}
func (r renderer) MinSize() fyne.Size           { return fyne.NewSize(120, 70) }
func (r renderer) Objects() []fyne.CanvasObject { return []fyne.CanvasObject{r.v.raster} }
func (r renderer) Refresh()                     { r.v.redraw() }

func (r renderer) Layout(size fyne.Size) {
	if size != r.v.raster.Size() {
		r.v.plot = nil
		r.v.raster.Resize(size)
	}
}
