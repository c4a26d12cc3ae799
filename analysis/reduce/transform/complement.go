package transform

import (
	"context"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/analysis/reduce"
	"github.com/jeton/jeton/analysis/reduce/internal/hazard"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

var sameSequences = words.Say("The firing sequences stay the same.")

// Complement replaces capacities by places that count the room that is left.
func Complement(n *flat.Net, places []int) (Change, error) {
	p := newPlan(n)
	p.note = sameSequences
	for _, place := range orAll(places, len(n.Places)) {
		x := n.Places[place]
		if x.Capacity == flat.Unlimited {
			continue
		}
		uses := usesOf(n, place)
		p.add(x.Name, p.inTransit(uses), lostIf(x.Capacity > 1, reduce.Safe), func(d *drawing) {
			drawn, _ := d.Item(x.Origin).(model.Place)
			room := expr.Int(x.Capacity - n.Initial[place])
			if drawn.Tokens == nil {
				room = drawn.Capacity
			}
			drawn.Capacity = nil
			d.Set(drawn)
			p.mirror(d, x, uses, room, func(use) int64 { return 0 })
		})
	}
	return p.change("Replaced the capacity of %s by a place that counts the room left.", "no place has a capacity")
}

// Uninhibit replaces the inhibitor arcs of bounded places by loops on places that
// count the room below the bound. It seeks bounds until ctx ends, first from the
// structure and then from the markings.
func Uninhibit(ctx context.Context, n *flat.Net, places []int, budget analysis.Budget) (Change, error) {
	p := newPlan(n)
	p.note = sameSequences
	var structural *linear.Bounds
	var counted *behavior.Counts
	for _, place := range orAll(places, len(n.Places)) {
		x, uses := n.Places[place], usesOf(n, place)
		if !slices.ContainsFunc(uses, func(u use) bool { return u.inhibit > 0 }) {
			continue
		}
		if structural == nil {
			structural = linear.StructuralBounds(ctx, n, budget)
		}
		bound, obstacle := structural.Max[place], words.Text{}
		if bound > model.MaxCount {
			if counted == nil {
				counted = behavior.Count(ctx, n, budget)
			}
			switch f := counted.Bounds[place]; {
			case f.Kind == behavior.Exact && f.Value.IsInt64():
				bound = f.Value.Int64()
			case f.Kind == behavior.Infinite:
				obstacle = words.Say("%s is unbounded", x.Name)
			default:
				obstacle = words.Say("no bound was found for %s", x.Name)
			}
		}
		p.add(x.Name, hazard.First(obstacle, p.inTransit(uses)), lostIf(bound > 1, reduce.Safe), func(d *drawing) {
			p.mirror(d, x, uses, expr.Int(bound-n.Initial[place]), func(u use) int64 {
				if u.inhibit == 0 {
					return 0
				}
				d.dropped = append(d.dropped, u.arcs[model.Inhibits])
				return bound - u.inhibit + 1
			})
		})
	}
	return p.change("Replaced the inhibitor arcs of %s by plain arcs to a place that counts the room left.", "there is no inhibitor arc")
}

// inTransit says why a place and its complement would not change at one instant.
func (p *plan) inTransit(uses []use) words.Text {
	for _, u := range uses {
		tr := p.net.Transitions[u.transition]
		if drawn, _ := model.Get[model.Transition](p.net.Drawn, tr.Origin); drawn.Duration != nil {
			return words.Say("%s has a duration", tr.Name)
		}
	}
	return words.Text{}
}

// mirror adds a place that gains what another loses, and in which each transition
// needs some room.
func (p *plan) mirror(d *drawing, of flat.Place, uses []use, tokens *expr.Expr, room func(use) int64) {
	mirror := d.Add(model.Place{Node: d.node(of.Name+" room", of.Origin, 1.25, 0), Tokens: tokens}) //lang:fixed a name in the net
	for _, u := range uses {
		transition, need := p.net.Transitions[u.transition].Origin, max(room(u), u.delta(), 0)
		d.join(mirror, transition, model.Takes, need)
		d.join(mirror, transition, model.Gives, need-u.delta())
	}
}
