package model

import "math"

// A Point is a position or an offset on the drawing, with y growing downward.
// One unit is one pixel at 100% zoom; a place is 40 units wide.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Mul returns p scaled by k.
func (p Point) Mul(k float64) Point { return Point{p.X * k, p.Y * k} }

// Dot returns the scalar product of p and q.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Len returns the distance of p from the origin.
func (p Point) Len() float64 { return math.Sqrt(p.Dot(p)) }

// maxCoordinate keeps positions where float64 still resolves a hundredth.
const maxCoordinate = 1e9

func (p Point) valid() bool { return math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate }

// rounded keeps two decimals, so that saved positions are short and exact.
// Adding zero turns −0 into 0.
func (p Point) rounded() Point {
	return Point{math.Round(p.X*100)/100 + 0, math.Round(p.Y*100)/100 + 0}
}
