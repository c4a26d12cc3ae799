package graphtab

import (
	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/scene"
)

// A drawing is shown whole if it fits at leastLegible, and else in part at readingZoom.
const leastLegible, readingZoom = 0.55, 0.75

// A framing is the layout of a viewport that keeps a new drawing readable, whatever
// room it gets, until the view is moved.
type framing struct {
	view  *view.Viewport
	focus scene.Point
	set   scene.Rect // what open left in view
}

// open shows all of the scene if it can be read so, and else the part around focus.
func (f *framing) open(focus scene.Point) {
	v := f.view
	if v.Fit(); v.Zoom() < leastLegible && len(v.Scene().Shapes) > 0 {
		panel.CloseUp(v, focus, readingZoom)
	}
	f.focus, f.set = focus, v.InView()
}

func (f *framing) MinSize([]fyne.CanvasObject) fyne.Size { return f.view.MinSize() }

func (f *framing) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	if size == f.view.Size() {
		return
	}
	unmoved := f.view.InView() == f.set
	if f.view.Resize(size); unmoved {
		f.open(f.focus)
	}
}
