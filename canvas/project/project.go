// Package project shows what is known of a flattened or unfolded net on the drawing
// that it came from.
package project

import (
	"maps"
	"slices"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
)

// A Projection relates the items of an expanded net, its parts, to those of a drawing.
// Nil is the identity.
type Projection struct {
	parts  map[model.ID][]model.ID // by drawn item
	shown  map[model.ID][]model.ID // the reverse
	colors map[model.ID]string     // by unfolded place
}

// None returns the projection that shows nothing.
func None() *Projection {
	return &Projection{parts: map[model.ID][]model.ID{}, shown: map[model.ID][]model.ID{}}
}

func (p *Projection) add(shown, part model.ID) {
	p.parts[shown], p.shown[part] = append(p.parts[shown], part), append(p.shown[part], shown)
}

// Top projects the origins of a flat net on the top level of the net that it stands for.
func Top(drawn *model.Net, n *flat.Net) *Projection {
	whole, top, err := drawn.Flatten()
	switch {
	case err != nil:
		return None()
	case top == nil:
		return (*Projection)(nil).Unfolded(whole, n)
	}
	return Level(whole, top).Unfolded(whole, n)
}

// Level projects a flattened net on the body of one of its instances. A box stands
// for all the nodes inside it, at any depth.
func Level(whole *model.Net, here *model.Instance) *Projection {
	p := None()
	for id, parts := range here.Parts {
		for _, part := range parts {
			p.add(id, part)
		}
	}
	own := maps.Clone(p.shown)
	for box, inner := range here.Inner {
		seen := map[model.ID]bool{}
		for queue := []*model.Instance{inner}; len(queue) > 0; queue = queue[1:] {
			queue = slices.AppendSeq(queue, maps.Values(queue[0].Inner))
			for _, parts := range queue[0].Parts {
				for _, part := range parts {
					if _, isNode := whole.Node(part); isNode && own[part] == nil && !seen[part] {
						seen[part] = true
						p.add(box, part)
					}
				}
			}
		}
	}
	return p
}

// Unfolded returns, for the projection of a colored net, that of its unfolding n.
func (p *Projection) Unfolded(colored *model.Net, n *flat.Net) *Projection {
	if n.Source == nil {
		return p
	}
	q := None()
	q.colors = map[model.ID]string{}
	for id, source := range n.Source {
		for _, shown := range p.ShownAs(source) {
			q.add(shown, model.ID(id))
		}
	}
	for _, place := range n.Places { // Belt(2, o1) has the color 2, o1
		if source, _ := colored.Node(n.Source[place.Origin]); len(place.Name) > len(source.Name)+2 {
			q.colors[place.Origin] = place.Name[len(source.Name)+1 : len(place.Name)-1]
		}
	}
	return q
}

// ShownAs returns the drawn items that stand for some parts.
func (p *Projection) ShownAs(parts ...model.ID) []model.ID {
	if p == nil {
		return parts
	}
	var shown []model.ID
	for _, id := range parts {
		shown = append(shown, p.shown[id]...)
	}
	slices.Sort(shown)
	return slices.Compact(shown)
}

// PartsOf returns what a drawn item stands for, in order.
func (p *Projection) PartsOf(id model.ID) []model.ID {
	if p == nil {
		return []model.ID{id}
	}
	return slices.Sorted(slices.Values(p.parts[id]))
}

// Overlay adds tokens up, and lays marks over one another, except that an item is
// dim only if all its parts are, and its badge spans theirs.
func (p *Projection) Overlay(o scene.Overlay) (result scene.Overlay) {
	if p == nil {
		return o
	}
	if o.Tokens != nil {
		result.Tokens, result.Piles = map[model.ID]int64{}, map[model.ID][]scene.Pile{}
	}
	for _, id := range slices.Sorted(maps.Keys(o.Tokens)) {
		count, piles := o.Tokens[id], o.Piles[id]
		if color, ok := p.colors[id]; ok && count > 0 {
			piles = []scene.Pile{{Name: color, Count: count}}
		}
		for _, shown := range p.shown[id] {
			result.Tokens[shown] = min(result.Tokens[shown], scene.Omega-count) + count
			result.Piles[shown] = append(result.Piles[shown], piles...)
		}
	}
	if o.Marks != nil {
		result.Marks = map[model.ID]scene.Mark{}
	}
	for _, shown := range p.ShownAs(slices.Collect(maps.Keys(o.Marks))...) {
		all, dim, waiting := scene.Mark{}, true, int64(0)
		var badges []string
		for _, part := range p.PartsOf(shown) {
			m := o.Marks[part]
			dim, waiting = dim && m.Dim, waiting+m.Waiting
			if m.Badge != "" {
				badges = append(badges, m.Badge)
			}
			if all.Fill == scene.Good { // enabled now outshines the rest
				m = all.Over(m)
			}
			all = m.Over(all)
		}
		all.Dim, all.Waiting, all.Badge = dim, waiting, span(badges)
		result.Marks[shown] = all
	}
	return result
}
