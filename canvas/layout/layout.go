// Package layout gives positions to the nodes of nets, state graphs and trees.
//
// [Arrange] and [Graph] call Graphviz in a child process, so the program must
// start with [Serve]. [Complete] and [Tree] work in this process, at once.
//
// Both kinds of layered layout follow the flow from the initial marking or state,
// so arcs that return to it are the ones drawn backward.
package layout

import (
	"math"

	"github.com/jeton/jeton/canvas/layout/internal/graphviz"
	"github.com/jeton/jeton/model"
)

// Serve must be the first call in main, and in the TestMain of tests that arrange.
// In the child process it does the layout and never returns.
func Serve() { graphviz.Serve() }

// The measures of a drawing, as the scene has them.
const (
	nodeSize   = 40
	boxWidth   = 60
	charWidth  = 7
	lineHeight = 18
	noteWidth  = 240
	grid       = 20
	margin     = 60 // from the origin to the first node's center
)

type point = model.Point

func snap(p point, step float64) point {
	return point{X: math.Round(p.X/step) * step, Y: math.Round(p.Y/step) * step}
}

func roundUp(v float64) float64 { return math.Ceil(v/grid) * grid }

func transposed(p point) point { return point{X: p.Y, Y: p.X} }

// normal returns a vector of length 1 across v, or zero.
func normal(v point) point { return unit(point{X: v.Y, Y: -v.X}) }

func unit(v point) point {
	if length := v.Len(); length > 0 {
		return v.Mul(1 / length)
	}
	return point{}
}

// A box is a rectangle. The zero box is empty.
type box struct {
	min, max point
	filled   bool
}

func around(center, size point) box {
	return box{center.Sub(size.Mul(0.5)), center.Add(size.Mul(0.5)), true}
}

func (b box) size() point { return b.max.Sub(b.min) }

func (b *box) cover(c box) {
	if !b.filled {
		*b = c
	} else if c.filled {
		b.min = point{X: min(b.min.X, c.min.X), Y: min(b.min.Y, c.min.Y)}
		b.max = point{X: max(b.max.X, c.max.X), Y: max(b.max.Y, c.max.Y)}
	}
}

func bounds(centers, sizes []point) (b box) {
	for i, center := range centers {
		b.cover(around(center, sizes[i]))
	}
	return b
}
