package reduce

import (
	"math"
	"slices"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// mostShown is the number of nodes past which a drawing is not for showing to a class,
// and so is left as it is.
const mostShown = 60

// bendAround curves each straight arc that merging has laid through a node, where it
// would pass for two arcs of that node.
func bendAround(e *model.Edit, n *model.Net) {
	const near, away = 24, 44
	nodes := slices.Collect(n.Nodes())
	if len(nodes) > mostShown {
		return
	}
	for arc := range model.All[model.Arc](n) {
		source, target := arc.Ends()
		from, _ := n.Node(source)
		to, _ := n.Node(target)
		way := to.At.Sub(from.At)
		if len(arc.Bends) > 0 || way.Len() == 0 {
			continue
		}
		along := way.Mul(1 / way.Len())
		across := scene.Pt(-along.Y, along.X)
		for _, node := range nodes {
			at := node.At.Sub(from.At)
			if side := at.Dot(across); math.Abs(side) < near && at.Dot(along) > near && at.Dot(along) < way.Len()-near {
				arc.Bends, arc.Curved = []model.Point{node.At.Sub(across.Mul(math.Copysign(away, side)))}, true
				e.Set(arc)
				break
			}
		}
	}
}

// enlargeLabels makes the labels of the nodes in a scene of d large enough for the back
// of a room, as two nets in one tab are shown at less than full size. Each grows away
// from its node, if it has the room.
func enlargeLabels(d *scene.Drawing, s *scene.Scene) {
	const factor = 1.35
	if len(d.Nodes) > mostShown {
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
