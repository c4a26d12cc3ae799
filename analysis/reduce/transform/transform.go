// Package transform rewrites a net in another style: without loops, weights,
// capacities or inhibitors, or with a transition that takes two steps.
//
// Each function takes the numbers of some nodes of a flat net, or nil for all, and
// passes over those that it has nothing to do for. It returns an error, with the
// reason, if that leaves none. It works with the present values of constants.
package transform

import (
	"errors"
	"fmt"
	"math"

	"github.com/jeton/jeton/analysis/reduce"
	"github.com/jeton/jeton/analysis/reduce/internal/hazard"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A Change is a transformation that is ready to be made.
type Change struct {
	// Summary says what is done, what is left alone and why, and what is kept.
	Summary string
	Keeps   reduce.Properties
	// Apply makes the change in the net that the flat one was compiled from, or in
	// one of the same meaning.
	Apply func(*model.Edit) error
}

// A plan gathers the work on each node.
type plan struct {
	net     *flat.Net
	hazards *hazard.Net
	keeps   reduce.Properties

	done, left []string // names
	why        string   // the first was left
	note       string
	edits      []func(*drawing)
}

func newPlan(n *flat.Net) *plan { return &plan{net: n, hazards: hazard.Of(n), keeps: reduce.Behavior} }

// add plans the work on a node, unless there is an obstacle.
func (p *plan) add(name, obstacle string, loses reduce.Properties, edit func(*drawing)) {
	if obstacle == "" {
		p.done, p.edits, p.keeps = append(p.done, name), append(p.edits, edit), p.keeps&^loses
	} else if p.left = append(p.left, name); p.why == "" {
		p.why = obstacle
	}
}

// change takes a sentence with a %s for the nodes, and the error for when none fits.
func (p *plan) change(summary, nothing string) (Change, error) {
	switch {
	case p.done == nil && p.left == nil:
		return Change{}, errors.New(nothing)
	case p.done == nil:
		return Change{}, words.Errorf("nothing was changed: %s is left alone because %s", p.left[0], p.why)
	}
	c := Change{Summary: fmt.Sprintf(summary, words.List(p.done)), Keeps: p.keeps}
	if p.left != nil {
		c.Summary += words.Say(" Left %s alone: %s.", words.List(p.left), p.why).String()
	}
	c.Summary += " " + p.keeps.Sentence()
	for _, more := range []string{p.note, reduce.Caveat(p.net)} {
		if more != "" {
			c.Summary += " " + more
		}
	}
	c.Apply = func(e *model.Edit) error {
		d := newDrawing(e)
		for _, edit := range p.edits {
			edit(d)
		}
		e.Delete(d.dropped...)
		e.RenameAll(d.names)
		return nil
	}
	return c, nil
}

func orAll(nodes []int, count int) []int {
	for i, all := 0, nodes == nil; all && i < count; i++ {
		nodes = append(nodes, i)
	}
	return nodes
}

func lostIf(lost bool, some reduce.Properties) reduce.Properties {
	if lost {
		return some
	}
	return 0
}

// limited says why more tokens in a place may block a transition.
func (p *plan) limited(place int) string {
	x := p.net.Places[place]
	if x.Capacity != flat.Unlimited {
		return words.Say("%s has a capacity", x.Name).String()
	}
	for _, u := range usesOf(p.net, place) {
		tr := p.net.Transitions[u.transition]
		if u.inhibit > 0 {
			return words.Say("an inhibitor arc tests %s", x.Name).String()
		}
		if u.need() > 0 && p.hazards.Transitions[u.transition].Above {
			return words.Say("%s enables %s, which has priority", x.Name, tr.Name).String()
		}
	}
	return ""
}

// A use is the arcs between one transition and a place.
type use struct {
	transition                int
	take, give, read, inhibit int64
	arcs                      [4]model.ID // by kind
}

func (u use) need() int64  { return max(u.take, u.read) }
func (u use) delta() int64 { return u.give - u.take }

func usesOf(n *flat.Net, place int) (list []use) {
	at := map[model.ID]int{}
	for a := range n.Drawn.ArcsOf(n.Places[place].Origin) {
		if _, ok := at[a.Transition]; !ok {
			t, _ := n.TransitionOf(a.Transition)
			at[a.Transition], list = len(list), append(list, use{transition: t})
		}
		u := &list[at[a.Transition]]
		*[]*int64{&u.take, &u.give, &u.read, &u.inhibit}[a.Kind], u.arcs[a.Kind] = n.Drawn.Count(a.Weight, 1), a.ID
	}
	return list
}

// A drawing is an edit that finds room for new nodes.
type drawing struct {
	*model.Edit
	taken   map[[2]int][]model.Point // by square of side clearance
	middle  model.Point
	dropped []model.ID
	names   map[model.ID]string
}

const clearance, pitch = 65, 80

func square(at model.Point) [2]int {
	return [2]int{int(math.Floor(at.X / clearance)), int(math.Floor(at.Y / clearance))}
}

func newDrawing(e *model.Edit) *drawing {
	d := &drawing{Edit: e, taken: map[[2]int][]model.Point{}, names: map[model.ID]string{}}
	places, transitions, _ := e.Base().Size()
	for node := range e.Base().Nodes() {
		if node.Placed {
			d.taken[square(node.At)] = append(d.taken[square(node.At)], node.At)
			d.middle = d.middle.Add(node.At.Mul(1 / float64(places+transitions)))
		}
	}
	return d
}

func (d *drawing) free(at model.Point) bool {
	for i := range 9 {
		for _, other := range d.taken[[2]int{square(at)[0] + i%3 - 1, square(at)[1] + i/3 - 1}] {
			if other.Sub(at).Len() < clearance {
				return false
			}
		}
	}
	return true
}

// node returns a new node beside an old one, some pitches out from the middle of
// the net and some down, or else at the nearest free spot.
func (d *drawing) node(name string, beside model.ID, out, down float64) model.Node {
	old, _ := d.Base().Node(beside)
	node := model.Node{Name: d.FreshName(name)}
	if !old.Placed {
		return node
	}
	side := math.Copysign(1, old.At.X-d.middle.X+1)
	wanted := old.At.Add(model.Point{X: side * out * pitch, Y: down * pitch})
	node.At, node.Placed = wanted, true
	for i := 0; i < 8*30 && !d.free(node.At); i++ {
		way := []model.Point{{X: side}, {Y: 1}, {Y: -1}, {X: side, Y: 1}, {X: side, Y: -1}, {X: -side}, {X: -side, Y: 1}, {X: -side, Y: -1}}[i%8]
		node.At = wanted.Add(way.Mul(float64(40 * (1 + i/8))))
	}
	d.taken[square(node.At)] = append(d.taken[square(node.At)], node.At)
	return node
}

// join adds an arc, unless its weight is 0.
func (d *drawing) join(place, transition model.ID, kind model.ArcKind, weight int64) {
	if weight > 0 {
		d.Add(model.Arc{Place: place, Transition: transition, Kind: kind, Weight: expr.Int(weight)})
	}
}
