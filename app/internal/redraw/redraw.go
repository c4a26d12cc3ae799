// Package redraw lays out the nets that folding and unfolding make, so that a person
// can follow them on a wide screen.
package redraw

import (
	"context"
	"slices"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
)

// The size up to which a layout that untangles the arcs takes about a second.
const maxNodes, maxArcs = 1000, 4000

// screen is what a window of 1280×720 leaves for the drawing beside a panel.
var screen = model.Point{X: 860, Y: 520}

// Anew arranges a small net. It returns n itself if that is large, or if arranging fails.
func Anew(ctx context.Context, n *model.Net) *model.Net {
	if small(n) {
		if arranged, err := layout.Arrange(ctx, n); err == nil {
			return arranged
		}
	}
	return n
}

// Unfolding returns the drawing of n, the unfolding of colored. Where the colors never
// meet, that is a copy of the colored drawing for each. Any other small net is arranged
// anew, and a large one stays as it is.
func Unfolding(ctx context.Context, colored *model.Net, n *flat.Net) *model.Net {
	if n.Source == nil || !small(n.Drawn) {
		return n.Drawn
	}
	if copied := copies(colored, n); copied != nil && scene.Draw(copied).Crowded() == 0 {
		return copied
	}
	return landscape(Anew(ctx, n.Drawn))
}

func small(n *model.Net) bool {
	places, transitions, arcs := n.Size()
	return places+transitions <= maxNodes && arcs <= maxArcs
}

// zoom returns the scale at which something of this size fits the screen.
func zoom(size model.Point) float64 { return min(1, screen.X/size.X, screen.Y/size.Y) }

// landscape lays a tall drawing on its side, if it then shows larger and its labels
// find as much room.
func landscape(n *model.Net) *model.Net {
	const gain = 1.1 // below which the layout's own choice stands
	judge := func(n *model.Net) (scale float64, crowded int) {
		d := scene.Draw(n)
		return zoom(d.Scene(scene.Overlay{}).Bounds.Size()), d.Crowded()
	}
	scale, crowded := judge(n)
	for _, stretch := range []float64{1, 1.125, 1.25, 1.5} { // labels are wider than high
		turned := transposed(n, stretch)
		if s, c := judge(turned); s > gain*scale && c <= crowded {
			return turned
		}
	}
	return n
}

// transposed swaps the axes of a drawing, and stretches the new horizontal one.
func transposed(n *model.Net, stretch float64) *model.Net {
	swap := func(p model.Point) model.Point { return model.Point{X: p.Y * stretch, Y: p.X} }
	turned, err := n.Edit(func(e *model.Edit) error {
		for node := range n.Nodes() {
			e.MoveTo(node.ID, swap(node.At))
			model.Update(e, node.ID, func(t *model.Transition) { t.Angle = (270 - t.Angle) % 180 })
		}
		for a := range model.All[model.Arc](n) {
			a.Bends = mapped(a.Bends, swap)
			e.Set(a)
		}
		return nil
	})
	if err != nil {
		return n
	}
	return turned
}

func mapped(points []model.Point, f func(model.Point) model.Point) []model.Point {
	points = slices.Clone(points)
	for i, p := range points {
		points[i] = f(p)
	}
	return points
}
