package panel

import (
	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/scene"
)

// CloseUp shows the part of a scene around focus, and spends no room beyond the scene.
func CloseUp(v *view.Viewport, focus scene.Point, zoom float64) {
	v.Fit()
	v.SetZoom(zoom)
	all, in := v.Scene().Bounds.Grow(16), v.InView()
	spare, by := all.Size().Sub(in.Size()).Mul(0.5), in.Center().Sub(focus)
	within := func(by, spare float64) float32 {
		spare = max(spare, 0)
		return float32(max(-spare, min(by, spare)) * zoom)
	}
	v.Pan(fyne.NewDelta(within(by.X, spare.X), within(by.Y, spare.Y)))
}
