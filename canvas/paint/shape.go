package paint

import (
	"image/color"
	"math"

	"github.com/jeton/jeton/canvas/scene"
)

// solid paints a disc or a box, which are both a rectangle with rounded corners.
func (p *Painter) solid(s *scene.Shape) {
	center, half := p.Pixel(s.At), s.Half.Mul(p.Scale)
	round := half.X
	if s.Kind == scene.Box {
		round = min(float64(s.Round)*p.Scale, half.X, half.Y)
	}
	sin, cos := 0.0, 1.0
	if s.Angle != 0 {
		sin, cos = math.Sincos(float64(s.Angle) * math.Pi / 180)
	}
	core := half.Sub(scene.Pt(round, round))
	fill, stroke := p.Palette[s.Fill], p.Palette[s.Stroke]
	pen, opacity := p.pen(s.Style)
	stroked := s.Stroke != scene.None && !s.Dashed
	area := p.area(s.Bounds)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		dy := float64(y) + 0.5 - center.Y
		for x := area.Min.X; x < area.Max.X; x++ {
			dx := float64(x) + 0.5 - center.X
			u, v := math.Abs(dx*cos+dy*sin)-core.X, math.Abs(dy*cos-dx*sin)-core.Y
			distance := u
			if u > 0 && v > 0 {
				distance = math.Sqrt(u*u + v*v)
			} else if v > u {
				distance = v
			}
			if distance -= round; distance > pen+0.5 {
				continue
			}
			pixel := p.pixel(x, y)
			if fill.A != 0 {
				blend(pixel, fill, 0.5-distance)
			}
			if stroked {
				blend(pixel, stroke, (pen+0.5-math.Abs(distance))*opacity)
			}
		}
	}
	if s.Dashed && s.Stroke != scene.None {
		p.line(roundedOutline(center, core, round, sin, cos), s.Style)
	}
}

func roundedOutline(center, core scene.Point, round, sin, cos float64) []scene.Point {
	var points []scene.Point
	for quarter, corner := range []scene.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}} {
		for step := range 9 {
			s, c := math.Sincos((float64(quarter) + float64(step)/8) * math.Pi / 2)
			u, v := corner.X*core.X+c*round, corner.Y*core.Y+s*round
			points = append(points, center.Add(scene.Pt(u*cos-v*sin, u*sin+v*cos)))
		}
	}
	return append(points, points[0])
}

func (p *Painter) polygon(s *scene.Shape) {
	type edge struct {
		inward scene.Point
		offset float64
	}
	corners := p.pixels(s.Points)
	var middle scene.Point
	for _, c := range corners {
		middle = middle.Add(c.Mul(1 / float64(len(corners))))
	}
	edges := make([]edge, 0, 8)
	for i, a := range corners {
		along := corners[(i+1)%len(corners)].Sub(a)
		if length := along.Len(); length > 0 {
			inward := scene.Pt(along.Y, -along.X).Mul(1 / length)
			if inward.Dot(middle.Sub(a)) < 0 {
				inward = inward.Mul(-1)
			}
			edges = append(edges, edge{inward, 0.5 - inward.Dot(a)})
		}
	}
	fill, area := p.Palette[s.Fill], p.area(s.Bounds)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			at, cover := scene.Pt(float64(x)+0.5, float64(y)+0.5), 1.0
			for _, e := range edges {
				if c := e.inward.Dot(at) + e.offset; c < cover {
					cover = c
				}
			}
			blend(p.pixel(x, y), fill, cover)
		}
	}
}

// line strokes points that are in pixels.
func (p *Painter) line(points []scene.Point, style scene.Style) {
	c := p.Palette[style.Stroke]
	pen, opacity := p.pen(style)
	size := p.Image.Rect.Max
	view := scene.Rect{Max: scene.Pt(float64(size.X), float64(size.Y))}.Grow(pen + 2)
	dash, period := max(scene.Dash*p.Scale, 2), max((scene.Dash+scene.Gap)*p.Scale, 4)
	a, walked, wasSteep := points[0], 0.0, false
	for i, b := range points[1:] {
		step := b.Sub(a)
		if step.Dot(step) < 9 && i+2 < len(points) { // a curve needs no finer steps
			continue
		}
		length, steep := step.Len(), math.Abs(step.Y) > math.Abs(step.X)
		joint := walked > 0 && steep != wasSteep // where square ends would leave a notch
		from, to, visible := 0.0, 1.0, length > 0
		if !view.Contains(a) || !view.Contains(b) {
			from, to, visible = view.Clip(a, b)
		}
		switch {
		case !visible || length == 0:
		case !style.Dashed:
			p.segment(a.Add(step.Mul(from)), a.Add(step.Mul(to)), pen, opacity, c, joint)
		default:
			from, to = from*length, to*length
			for at := from - math.Mod(walked+from, period); at < to; at += period {
				if low, high := max(at, from), min(at+dash, to); low < high {
					p.segment(a.Add(step.Mul(low/length)), a.Add(step.Mul(high/length)), pen, opacity, c, false)
				}
			}
		}
		a, walked, wasSteep = b, walked+length, steep
	}
}

// segment walks along the longer axis, and shades a short run across it at each step.
func (p *Painter) segment(a, b scene.Point, pen, opacity float64, c color.NRGBA, round bool) {
	limit, along, across := p.Image.Rect.Max, 4, p.Image.Stride
	if math.Abs(b.Y-a.Y) > math.Abs(b.X-a.X) {
		a.X, a.Y, b.X, b.Y = a.Y, a.X, b.Y, b.X
		limit.X, limit.Y, along, across = limit.Y, limit.X, across, along
	}
	if a.X > b.X {
		a, b = b, a
	}
	length := b.Sub(a).Len()
	if length == 0 {
		return
	}
	heading := b.Sub(a).Mul(1 / length)
	slope, reach := heading.Y/heading.X, (pen+0.5)/heading.X
	// A thin stroke ends square, so that the joints of a curve are not shaded twice.
	overhang := 0.0
	if round || pen > 1.2 {
		overhang = pen + 0.5
	}
	for x, end := within(a.X-overhang+0.5, limit.X), within(b.X+overhang+0.5, limit.X); x < end; x++ {
		dx := float64(x) + 0.5 - a.X
		middle := a.Y + dx*slope
		for y, stop := within(middle-reach+0.5, limit.Y), within(middle+reach+0.5, limit.Y); y < stop; y++ {
			distance := math.Abs(float64(y)+0.5-middle) * heading.X
			if overhang > 0 {
				t := dx*heading.X + (float64(y)+0.5-a.Y)*heading.Y
				if beyond := math.Abs(t-length/2) - length/2; beyond > 0 {
					distance = math.Sqrt(distance*distance + beyond*beyond)
				}
			}
			blend((*[4]byte)(p.Image.Pix[x*along+y*across:]), c, (pen+0.5-distance)*opacity)
		}
	}
}
