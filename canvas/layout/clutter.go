package layout

import (
	"math"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// clutter is low for a drawing with few crossings, bends and arcs over nodes, which
// fits a window without much zoom. One with a flow is easier to follow, the more so
// in a small net, unless its arcs bear text: that counts for more, and reads best on
// straight arcs.
func (p plan) clutter(flow point) float64 {
	paths, boxes := make([][]point, len(p.links)), make([]box, len(p.links))
	faults := 0.0
	inscriptions, widest := p.inscriptions()
	for i, l := range p.links {
		paths[i] = p.curve(l, p.bends[i])
		boxes[i] = extent(paths[i], 0)
		if faults += 3 * float64(p.hits(l, p.bends[i])); p.bends[i] != nil {
			faults += 1 + inscriptions[i].Y/lineHeight
		}
		for j, b := range boxes[:i] {
			if a := boxes[i]; a.min.X <= b.max.X && b.min.X <= a.max.X && a.min.Y <= b.max.Y && b.min.Y <= a.max.Y && cross(paths[i], paths[j]) {
				faults++
			}
		}
	}
	size := bounds(p.at, p.rooms()).size()
	if widest.X > 0 {
		faults += 2 * float64(p.crowded())
	}
	if flow == (point{}) && widest.X > 0 {
		faults = 1.5 + 1.35*faults
	} else if flow == (point{}) {
		faults = 0.7 + faults*max(1.35, 40/float64(len(p.at)))
	}
	return (2 + faults) * math.Sqrt(max(1, size.X/900, size.Y/620))
}

// crowded counts the labels for which the plan leaves no clear spot.
func (p plan) crowded() int {
	n, err := p.net.Edit(func(e *model.Edit) error {
		p.apply(e)
		for note := range model.All[model.Note](p.net) { // which are yet to move out of the way
			e.Delete(note.ID)
		}
		return nil
	})
	if err != nil {
		return len(p.at)
	}
	return scene.Draw(n).Crowded()
}
