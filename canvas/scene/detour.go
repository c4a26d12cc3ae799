package scene

import (
	"slices"

	"github.com/jeton/jeton/model"
)

// Detour returns the bend of the gentlest curve between two nodes that crosses no
// other node and no label. It returns nil if a straight arc crosses no node, or if
// no curve does better.
func (d *Drawing) Detour(from, to Outline) []Point {
	const margin, step, widest = 6, 20, 300
	near := BoundsOf([]Point{from.At, to.At}).Grow(widest)
	var others []*Node
	for i := range d.Nodes {
		if n := &d.Nodes[i]; n.At != from.At && n.At != to.At && near.Contains(n.At) {
			others = append(others, n)
		}
	}
	free := func(bends []Point) bool {
		route := Connect(from, to, bends, true, model.Takes)
		return !slices.ContainsFunc(others, func(n *Node) (hit bool) {
			route.segments(func(a, b Point) {
				hit = hit || crosses(n.Bounds().Grow(margin), a, b) || bends != nil && crosses(n.Label.Box, a, b)
			})
			return hit
		})
	}
	if free(nil) {
		return nil
	}
	middle, aside := lerp(from.At, to.At, 0.5), normal(unit(to.At.Sub(from.At)))
	for offset := 2.0 * step; offset <= widest; offset += step {
		for _, side := range []float64{1, -1} {
			if bends := []Point{Snap(middle.Add(aside.Mul(side * offset)))}; free(bends) {
				return bends
			}
		}
	}
	return nil
}
