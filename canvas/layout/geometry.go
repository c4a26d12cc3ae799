package layout

import (
	"math"

	"github.com/jeton/jeton/model"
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

func extent(path []point, border float64) (b box) {
	for _, q := range path {
		b.cover(around(q, point{X: 2 * border, Y: 2 * border}))
	}
	return b
}

// distance is that from p to the segment from a to b.
func distance(p, a, b point) float64 {
	ab := b.Sub(a)
	t := max(0, min(1, p.Sub(a).Dot(ab)/max(ab.Dot(ab), 1e-9)))
	return p.Sub(a.Add(ab.Mul(t))).Len()
}

func distanceToPath(p point, path []point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(path); i++ {
		least = min(least, distance(p, path[i-1], path[i]))
	}
	return least
}

// cross reports whether two paths cross. Touching does not count.
func cross(p, q []point) bool {
	splits := func(a, b, c, d point) bool {
		across := point{X: b.Y - a.Y, Y: a.X - b.X}
		return across.Dot(c.Sub(a))*across.Dot(d.Sub(a)) < 0
	}
	for i := 1; i < len(p); i++ {
		for j := 1; j < len(q); j++ {
			if splits(p[i-1], p[i], q[j-1], q[j]) && splits(q[j-1], q[j], p[i-1], p[i]) {
				return true
			}
		}
	}
	return false
}

// flatten turns a chain of cubic Bézier curves into a line through close points.
func flatten(controls []point) (path []point) {
	for c := controls; len(c) >= 4; c = c[3:] {
		if path == nil {
			path = append(path, c[0])
		}
		const steps = 12
		for i := 1.0; i <= steps; i++ {
			t, u := i/steps, 1-i/steps
			path = append(path, c[0].Mul(u*u*u).Add(c[1].Mul(3*u*u*t)).Add(c[2].Mul(3*u*t*t)).Add(c[3].Mul(t*t*t)))
		}
	}
	return path
}
