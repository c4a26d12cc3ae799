package scene

import "github.com/jeton/jeton/model"

// Sketch adds, in one style, where some items and their arcs would lie in a net
// that differs from the drawing's only in its geometry. It takes time in
// proportion to those items, whereas [Draw] lays out the whole net.
func (d *Drawing) Sketch(s *Scene, after *model.Net, ids []model.ID, style Style) {
	outline := func(id model.ID) Outline {
		o := d.Node(id).Outline
		o.At, _ = after.Position(id)
		return o
	}
	arc := func(a model.Arc) {
		from, to := a.Ends()
		route := Connect(outline(from), outline(to), a.Bends, a.Curved, a.Kind)
		if s.Route(&route, style); a.Label != (Point{}) {
			middle, _ := route.At(0.5)
			s.Box(Around(middle.Add(a.Label), d.Arc(a.ID).Label.half), 3, style)
		}
	}
	for _, id := range ids {
		if a, ok := model.Get[model.Arc](after, id); ok {
			arc(a)
		} else if note, ok := model.Get[model.Note](after, id); ok {
			size := d.Note(id).Box.Size()
			s.Box(Rect{note.At, note.At.Add(Pt(noteWidth(note), size.Y))}, 6, style)
		} else if node, ok := after.Node(id); ok {
			if s.Outline(outline(id), 0, style); node.Label != (Point{}) {
				s.Box(Around(node.At.Add(node.Label), d.Node(id).Label.half), 3, style)
			}
			for a := range after.ArcsOf(id) {
				arc(a)
			}
		}
	}
}
