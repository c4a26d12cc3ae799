package layout

import (
	"unicode/utf8"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

func labelWidth(name string) float64 {
	return charWidth * float64(min(utf8.RuneCountInString(name), 40))
}

// labelSize returns the size of a node's name with the captions below it.
func labelSize(item model.Item, node model.Node) point {
	size := point{X: labelWidth(node.Name), Y: lineHeight}
	if p, _ := item.(model.Place); p.Color != nil || len(model.Attributes(item)) > 0 {
		whole := scene.LabelSize(item)
		size = point{X: max(size.X, whole.X), Y: max(size.Y, whole.Y+2)}
	}
	return size
}

func bodyWidth(node model.Node) float64 {
	if node.Box.Subnet != "" {
		return boxWidth
	}
	return nodeSize
}

// room returns the space that a node needs with its label above or below it.
func room(item model.Item, node model.Node) point {
	label := labelSize(item, node)
	return point{X: max(bodyWidth(node), label.X), Y: nodeSize + label.Y}
}

func (s *netSketch) room(v int) point { return room(s.net.Item(s.nodes[v].ID), s.nodes[v]) }

func (s *netSketch) rooms() []point {
	sizes := make([]point, len(s.nodes))
	for v := range sizes {
		sizes[v] = s.room(v)
	}
	return sizes
}

// inscriptions returns the room that the text on each link needs, and the most of any.
// A short weight fits beside any arc, and needs none.
func (s *netSketch) inscriptions() (sizes []point, most point) {
	const short, longest = 20, 160
	sizes = make([]point, len(s.links))
	for i, bundle := range s.bundles {
		for _, id := range bundle {
			a := s.net.Item(id).(model.Arc)
			if size := scene.LabelSize(a); size.X > short || a.Colors != nil {
				sizes[i] = point{X: max(sizes[i].X, min(size.X, longest)), Y: sizes[i].Y + size.Y}
			}
		}
		most = point{X: max(most.X, sizes[i].X), Y: max(most.Y, sizes[i].Y)}
	}
	return sizes, most
}
