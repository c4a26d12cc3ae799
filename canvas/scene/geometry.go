package scene

import (
	"math"

	"github.com/jeton/jeton/model"
)

// A Point is a position in the units of the drawing.
type Point = model.Point

// Pt returns the point (x, y).
func Pt(x, y float64) Point { return Point{X: x, Y: y} }

// unit returns p scaled to length 1, and a vector to the right if p is zero.
func unit(p Point) Point {
	if length := p.Len(); length > 1e-9 {
		return p.Mul(1 / length)
	}
	return Pt(1, 0)
}

func normal(p Point) Point { return Pt(p.Y, -p.X) }

func lerp(a, b Point, t float64) Point { return a.Add(b.Sub(a).Mul(t)) }

// A Rect is an upright rectangle.
type Rect struct{ Min, Max Point }

// Around returns the rectangle that reaches half each way from center.
func Around(center, half Point) Rect { return Rect{center.Sub(half), center.Add(half)} }

// BoundsOf returns the least rectangle that holds at least one point and all the others.
func BoundsOf(points []Point) Rect {
	r := Rect{points[0], points[0]}
	for _, p := range points[1:] {
		r = r.Union(Rect{p, p})
	}
	return r
}

// Union returns the least rectangle that holds both.
func (r Rect) Union(s Rect) Rect {
	// Plain comparisons: min and max spend most of their time on NaN and −0.
	if s.Min.X < r.Min.X {
		r.Min.X = s.Min.X
	}
	if s.Min.Y < r.Min.Y {
		r.Min.Y = s.Min.Y
	}
	if s.Max.X > r.Max.X {
		r.Max.X = s.Max.X
	}
	if s.Max.Y > r.Max.Y {
		r.Max.Y = s.Max.Y
	}
	return r
}

// Grow returns r with a margin on every side.
func (r Rect) Grow(margin float64) Rect {
	return Rect{r.Min.Sub(Pt(margin, margin)), r.Max.Add(Pt(margin, margin))}
}

// Size returns the width and the height.
func (r Rect) Size() Point { return r.Max.Sub(r.Min) }

// Center returns the middle of r.
func (r Rect) Center() Point { return r.Min.Add(r.Max).Mul(0.5) }

// Contains reports whether p lies in r.
func (r Rect) Contains(p Point) bool { return r.Overlaps(Rect{p, p}) }

// Overlaps reports whether r and s share a point.
func (r Rect) Overlaps(s Rect) bool {
	return r.Min.X <= s.Max.X && s.Min.X <= r.Max.X && r.Min.Y <= s.Max.Y && s.Min.Y <= r.Max.Y
}

// Clip returns the part of the segment from a to b that lies in r, as fractions
// of its length, and whether there is any.
func (r Rect) Clip(a, b Point) (from, to float64, ok bool) {
	from, to = 0, 1
	for _, axis := range [2][4]float64{{a.X, b.X - a.X, r.Min.X, r.Max.X}, {a.Y, b.Y - a.Y, r.Min.Y, r.Max.Y}} {
		start, step, low, high := axis[0], axis[1], axis[2], axis[3]
		if step == 0 {
			if start < low || start > high {
				return 0, 0, false
			}
			continue
		}
		t0, t1 := (low-start)/step, (high-start)/step
		from, to = math.Max(from, math.Min(t0, t1)), math.Min(to, math.Max(t0, t1))
	}
	return from, to, from <= to
}

func crosses(box Rect, a, b Point) bool {
	if !box.Overlaps(Rect{a, a}.Union(Rect{b, b})) {
		return false
	}
	_, _, ok := box.Clip(a, b)
	return ok
}
