package view

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// A flight is tokens on their way along arcs. They are objects of the toolkit
// above the picture, which so need not be painted again for each frame.
type flight struct {
	animation *fyne.Animation
	tokens    []fyne.CanvasObject
}

const mostFlying = 60

// Fly sends tokens along the arcs into some transitions and then out of them. It
// calls landed when they arrive, unless Land or another Fly comes first.
func (e *Editor) Fly(transitions []model.ID, duration time.Duration, landed func()) {
	e.Land()
	f := &flight{}
	var arcs []*scene.Arc
	for _, t := range transitions {
		for a := range e.net.ArcsOf(t) {
			if (a.Kind == model.Takes || a.Kind == model.Gives) && len(arcs) < mostFlying {
				arcs, f.tokens = append(arcs, e.drawing.Arc(a.ID)), append(f.tokens, canvas.NewCircle(Palette()[scene.Strong]))
			}
		}
	}
	f.animation = fyne.NewAnimation(duration, func(done float32) {
		if e.flight != f {
			return
		}
		for i, a := range arcs {
			share := 2 * float64(done)
			if a.Kind == model.Gives {
				share--
			}
			at, _ := a.At(max(0, min(share, 1)))
			radius, position := float32(max(scene.TokenRadius*e.Zoom(), 2)), e.PositionOf(at)
			if token := f.tokens[i]; share < 0 || share > 1 || !e.InView().Contains(at) {
				token.Hide()
			} else {
				token.Resize(fyne.NewSquareSize(2 * radius))
				token.Move(position.SubtractXY(radius, radius))
				token.Show()
			}
		}
		if done >= 1 {
			e.Land()
			landed()
		}
	})
	f.animation.Curve = fyne.AnimationLinear
	e.flight, e.floating = f, append(e.floating, f.tokens...)
	f.animation.Start()
}

// Land takes any flying tokens off the canvas.
func (e *Editor) Land() {
	if f := e.flight; f != nil {
		e.flight = nil
		f.animation.Stop()
		e.floating = slices.DeleteFunc(e.floating, func(o fyne.CanvasObject) bool { return slices.Contains(f.tokens, o) })
		canvas.Refresh(e.raster)
	}
}
