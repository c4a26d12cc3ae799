package scene

import (
	"math"
	"slices"

	"github.com/jeton/jeton/model"
)

// Part is the piece of an item that lies under a point.
type Part uint8

// The parts.
const (
	Nothing Part = iota
	Body         // the inside of a node or a note
	Rim          // the edge of a node, and just beyond it
	Caption      // the label of a node or an arc
	Stroke       // the line of an arc
)

// A Hit is what lies under a point.
type Hit struct {
	ID   model.ID
	Part Part
}

// At returns what is drawn at p. Slack is how far p may miss a thin part.
func (d *Drawing) At(p Point, slack float64) Hit {
	var hit Hit
	nearest := math.Min(slack*1.4, PlaceRadius/2)
	for i := range d.Nodes {
		n := &d.Nodes[i]
		if math.Abs(n.At.X-p.X) > boxHalfWidth+PlaceRadius {
			continue
		}
		if distance := n.Distance(p); distance <= nearest {
			nearest, hit = distance, Hit{n.ID, Rim}
			depth := math.Min(n.Half.X, n.Half.Y) / 5
			if !n.Round && p.Sub(n.At).Len() > 0.8*math.Max(n.Half.X, n.Half.Y) { // the ends of a bar
				depth = slack
			}
			if distance < -math.Min(depth, slack) {
				hit.Part = Body
			}
		}
	}
	if hit.ID != 0 {
		return hit
	}
	for i := range d.Nodes {
		if d.Nodes[i].Label.Box.Contains(p) {
			return Hit{d.Nodes[i].ID, Caption}
		}
	}
	nearest = slack
	for i := range d.Arcs {
		a := &d.Arcs[i]
		if a.Label.title != "" && a.Label.Box.Grow(2).Contains(p) {
			return Hit{a.ID, Caption}
		}
		if a.bounds.Grow(slack).Contains(p) {
			if distance, _ := a.Nearest(p); distance <= nearest {
				nearest, hit = distance, Hit{a.ID, Stroke}
			}
		}
	}
	for _, note := range slices.Backward(d.Notes) {
		if hit.ID == 0 && note.Box.Contains(p) {
			hit = Hit{note.ID, Body}
		}
	}
	return hit
}

// Within returns the nodes and notes that touch r, and the arcs between those nodes.
func (d *Drawing) Within(r Rect) []model.ID {
	var ids []model.ID
	inside := func(id model.ID) bool { return r.Overlaps(d.Node(id).Bounds()) }
	for i := range d.Nodes {
		if id := d.Nodes[i].ID; inside(id) {
			ids = append(ids, id)
		}
	}
	for i := range d.Arcs {
		if a := &d.Arcs[i]; inside(a.place) && inside(a.transition) {
			ids = append(ids, a.ID)
		}
	}
	for _, note := range d.Notes {
		if r.Overlaps(note.Box) {
			ids = append(ids, note.ID)
		}
	}
	return ids
}
