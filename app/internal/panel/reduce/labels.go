package reduce

import (
	"slices"

	"github.com/jeton/jeton/canvas/scene"
)

// enlargeLabels makes the labels of the nodes in a scene of d large enough for the back
// of a room, as two nets in one tab are shown at less than full size. Each grows away
// from its node, if it has the room. A large drawing is left as it is.
func enlargeLabels(d *scene.Drawing, s *scene.Scene) {
	const factor, mostNodes = 1.35, 60
	if len(d.Nodes) > mostNodes {
		return
	}
	grown := func(n scene.Node, p scene.Point) scene.Point {
		box := n.Label.Box
		pivot := scene.Pt(max(box.Min.X, min(n.At.X, box.Max.X)), max(box.Min.Y, min(n.At.Y, box.Max.Y)))
		return pivot.Add(p.Sub(pivot).Mul(factor))
	}
	grownRect := func(n scene.Node, r scene.Rect) scene.Rect {
		return scene.Rect{Min: grown(n, r.Min), Max: grown(n, r.Max)}
	}
	roomy := slices.DeleteFunc(slices.Clone(d.Nodes), func(n scene.Node) bool {
		box := grownRect(n, n.Label.Box)
		return slices.ContainsFunc(d.Nodes, func(other scene.Node) bool {
			return other.ID != n.ID && (box.Overlaps(other.Bounds()) || box.Overlaps(grownRect(other, other.Label.Box)))
		})
	})
	for i := range s.Shapes {
		text := &s.Shapes[i]
		if text.Kind != scene.Text {
			continue
		}
		if k := slices.IndexFunc(roomy, func(n scene.Node) bool { return n.Label.Box.Contains(text.Bounds.Center()) }); k >= 0 {
			text.At, text.Bounds = grown(roomy[k], text.At), grownRect(roomy[k], text.Bounds)
			text.Font.Size *= factor
			s.Bounds = s.Bounds.Union(text.Bounds)
		}
	}
}
