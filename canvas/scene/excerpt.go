package scene

import "github.com/jeton/jeton/model"

// Excerpt returns the drawing of the nodes and notes that keep accepts, with the
// arcs between those nodes. Everything in it lies where it does in d.
func (d *Drawing) Excerpt(keep func(model.ID) bool) *Drawing {
	part := *d
	part.Nodes, part.Arcs, part.Notes, part.index = nil, nil, nil, make([]int32, len(d.index))
	for _, n := range d.Nodes {
		if keep(n.ID) {
			part.index[n.ID], part.Nodes = int32(len(part.Nodes)), append(part.Nodes, n)
		}
	}
	for _, a := range d.Arcs {
		if keep(a.place) && keep(a.transition) {
			part.index[a.ID], part.Arcs = int32(len(part.Arcs)), append(part.Arcs, a)
		}
	}
	for _, n := range d.Notes {
		if keep(n.ID) {
			part.index[n.ID], part.Notes = int32(len(part.Notes)), append(part.Notes, n)
		}
	}
	return &part
}
