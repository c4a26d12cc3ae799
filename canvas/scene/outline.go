package scene

import "math"

// An Outline is the edge of a node: a circle, or a rectangle that may be turned.
type Outline struct {
	At, Half Point
	Round    bool
	Angle    int // clockwise, in degrees
}

// Sizes of nodes, and the step of the grid that they snap to.
const (
	PlaceRadius = 20
	GridStep    = 10

	barHalfWidth, thinBarHalfWidth, barHalfLength = 7, 2.5, 20
	boxHalfWidth                                  = 30
)

// Snap returns the nearest point of the grid.
func Snap(p Point) Point { return Pt(math.Round(p.X/GridStep), math.Round(p.Y/GridStep)).Mul(GridStep) }

// PlaceAt returns the outline of a place.
func PlaceAt(at Point) Outline {
	return Outline{At: at, Half: Pt(PlaceRadius, PlaceRadius), Round: true}
}

// TransitionAt returns the outline of a transition.
func TransitionAt(at Point, angle int) Outline {
	return Outline{At: at, Half: Pt(barHalfWidth, barHalfLength), Angle: angle}
}

func (o Outline) sincos() (sin, cos float64) {
	switch o.Angle {
	case 0:
		return 0, 1
	case 90:
		return 1, 0
	}
	return math.Sincos(float64(o.Angle) * math.Pi / 180)
}

// local returns an offset in the outline's own axes, folded into one quadrant.
func (o Outline) local(d Point) Point {
	sin, cos := o.sincos()
	return Pt(math.Abs(d.X*cos+d.Y*sin), math.Abs(d.Y*cos-d.X*sin))
}

// Distance returns how far p is from the outline: less than zero inside it.
func (o Outline) Distance(p Point) float64 {
	if o.Round {
		return p.Sub(o.At).Len() - o.Half.X
	}
	d := o.local(p.Sub(o.At)).Sub(o.Half)
	if d.X > 0 && d.Y > 0 {
		return d.Len()
	}
	return math.Max(d.X, d.Y)
}

// reach returns the distance from the center to the edge along a unit vector.
func (o Outline) reach(direction Point) float64 {
	if o.Round || o.Half == (Point{}) {
		return o.Half.X
	}
	d := o.local(direction)
	return math.Min(o.Half.X/d.X, o.Half.Y/d.Y)
}

// Bounds returns the least upright rectangle around the outline.
func (o Outline) Bounds() Rect {
	sin, cos := o.sincos()
	sin, cos = math.Abs(sin), math.Abs(cos)
	return Around(o.At, Pt(o.Half.X*cos+o.Half.Y*sin, o.Half.X*sin+o.Half.Y*cos))
}
