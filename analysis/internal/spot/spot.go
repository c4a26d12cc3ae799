// Package spot finds room on the drawing for the nodes that an analysis proposes.
package spot

import (
	"math"
	"slices"

	"github.com/jeton/jeton/model"
)

const (
	grid      = 20
	clearance = 70 // between centers, which leaves room for an arc
)

// A Finder hands out positions that are clear of a net's nodes and of each other.
type Finder struct {
	net   *model.Net
	taken []model.Point
}

// NewFinder returns a finder for the drawing of n.
func NewFinder(n *model.Net) *Finder {
	f := &Finder{net: n}
	for node := range n.Nodes() {
		if node.Placed {
			f.taken = append(f.taken, node.At)
		}
	}
	return f
}

// Near returns a free position on the grid near the middle of some nodes. It is
// not Placed if none of them is.
func (f *Finder) Near(nodes ...model.ID) model.Look {
	var sum model.Point
	placed := 0.0
	for _, id := range nodes {
		if node, ok := f.net.Node(id); ok && node.Placed {
			sum, placed = sum.Add(node.At), placed+1
		}
	}
	if placed == 0 {
		return model.Look{}
	}
	middle := sum.Mul(1 / placed)
	for radius := 0.0; ; radius += max(2*grid, radius/4) {
		for _, turn := range []float64{2, 0, 6, 4, 1, 3, 7, 5} { // in eighths; below first
			sin, cos := math.Sincos(turn * math.Pi / 4)
			at := model.Point{X: snap(middle.X + radius*cos), Y: snap(middle.Y + radius*sin)}
			if !slices.ContainsFunc(f.taken, func(p model.Point) bool { return p.Sub(at).Len() < clearance }) {
				f.taken = append(f.taken, at)
				return model.Look{At: at, Placed: true}
			}
		}
	}
}

// snap adds 0 so as never to return −0.
func snap(x float64) float64 { return math.Round(x/grid)*grid + 0 }
