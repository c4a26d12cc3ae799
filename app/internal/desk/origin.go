package desk

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/flat"
)

// An expansion is what a snapshot stands for: first with its subnets flattened,
// then with its colors unfolded.
type expansion struct {
	whole  *model.Net
	top    *model.Instance // nil for a net without boxes
	flat   *flat.Net
	err    error
	cancel context.CancelFunc // of an unfolding in the background
}

// ErrUnfolding is the obstacle while a large colored net is being unfolded.
var ErrUnfolding = errors.New("the net is being unfolded")

// atOnce is how long an unfolding may hold up the window before it moves to the background.
const atOnce = 30 * time.Millisecond

func (s *Sheet) expanded() *expansion {
	if s.expansion != nil {
		return s.expansion
	}
	x := &expansion{cancel: func() {}}
	s.expansion = x
	defer func() {
		if x.err != nil {
			x.flat = flat.Compile(model.New())
		}
	}()
	if x.whole, x.top, x.err = s.root.Flatten(); x.err != nil {
		x.whole, x.top = model.New(), &model.Instance{}
		return x
	}
	if !x.whole.Colored() {
		x.flat = flat.Compile(x.whole)
		return x
	}
	var ctx context.Context
	ctx, x.cancel = context.WithCancel(context.Background())
	done := make(chan func(), 1)
	go func() {
		n, err := Guard(func() (*flat.Net, error) { return expand.Flat(ctx, x.whole) })
		done <- func() {
			if x.err = err; err == nil {
				x.flat = n
			}
		}
	}()
	select {
	case finish := <-done:
		finish()
	case <-time.After(atOnce):
		x.err = ErrUnfolding
		go func() {
			finish := <-done
			s.Do(func() {
				if s.expansion == x {
					finish()
					s.projections = nil
					s.compose()
					s.emit(Changed | Rewritten)
				}
			})
		}()
	}
	return x
}

func (s *Sheet) dropExpansion() {
	if s.expansion != nil {
		s.expansion.cancel()
	}
	s.expansion, s.projections = nil, nil
}

// Flat returns the compiled net, which is empty while there is an Obstacle. It stays
// the same pointer for as long as only the drawing changes, so take positions from
// Net, not from its field Drawn.
func (s *Sheet) Flat() *flat.Net { return s.expanded().flat }

// Obstacle says why there is no flat net: a fault in a box, a type error, an
// unfolding that is too large, or [ErrUnfolding]. It is nil if there is one.
func (s *Sheet) Obstacle() error { return s.expanded().err }

// Whole returns the net with its subnets flattened and its colors as they are.
func (s *Sheet) Whole() *model.Net { return s.expanded().whole }

// Direct reports whether the flat net's nodes are the drawn ones themselves, so that
// an edit worked out from Flat can be applied to Net. They are not once colors
// have been unfolded or subnets flattened.
func (s *Sheet) Direct() bool { return !s.root.Hierarchical() && !s.root.Colored() && s.path == nil }

// A projection relates the items of an expanded net to those on the canvas. Nil
// stands for the identity.
type projection struct {
	parts map[model.ID][]model.ID // by item on the canvas
	shown map[model.ID][]model.ID // the reverse
}

func (p *projection) add(shown, part model.ID) {
	p.parts[shown], p.shown[part] = append(p.parts[shown], part), append(p.shown[part], shown)
}

func newProjection() *projection {
	return &projection{map[model.ID][]model.ID{}, map[model.ID][]model.ID{}}
}

type projections struct{ whole, flat *projection }

func (s *Sheet) projected() *projections {
	if s.projections == nil {
		s.projections = &projections{}
		if s.Direct() {
			return s.projections
		}
		x := s.expanded()
		whole := s.projectWhole(x)
		s.projections.whole, s.projections.flat = whole, whole
		if x.flat.Source != nil || x.err != nil {
			s.projections.flat = newProjection()
			for id, source := range x.flat.Source {
				for _, shown := range whole.shownAs(source) {
					s.projections.flat.add(shown, model.ID(id))
				}
			}
		}
	}
	return s.projections
}

// projectWhole lets a box stand for all the nodes inside it, at any depth.
func (s *Sheet) projectWhole(x *expansion) *projection {
	if x.top == nil && s.path == nil {
		return nil
	}
	p, here := newProjection(), x.top
	for _, step := range s.path {
		if here != nil {
			here = here.Inner[step.Box]
		}
	}
	if here == nil {
		return p
	}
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
					if _, isNode := x.whole.Node(part); isNode && own[part] == nil && !seen[part] {
						seen[part] = true
						p.add(box, part)
					}
				}
			}
		}
	}
	return p
}

func (p *projection) shownAs(ids ...model.ID) []model.ID {
	if p == nil {
		return ids
	}
	var shown []model.ID
	for _, id := range ids {
		shown = append(shown, p.shown[id]...)
	}
	slices.Sort(shown)
	return slices.Compact(shown)
}

func (p *projection) partsOf(id model.ID) []model.ID {
	if p == nil {
		return []model.ID{id}
	}
	return slices.Sorted(slices.Values(p.parts[id]))
}

// overlay adds tokens up, and lays marks over one another, except that an item is
// dim only if all its parts are, and has a badge only if they agree on it.
func (p *projection) overlay(o scene.Overlay) scene.Overlay {
	if p == nil {
		return o
	}
	var result scene.Overlay
	if o.Tokens != nil {
		result.Tokens, result.Piles = map[model.ID]int64{}, map[model.ID][]scene.Pile{}
	}
	for _, id := range slices.Sorted(maps.Keys(o.Tokens)) {
		for _, shown := range p.shown[id] {
			result.Tokens[shown] = min(result.Tokens[shown], scene.Omega-o.Tokens[id]) + o.Tokens[id]
			result.Piles[shown] = append(result.Piles[shown], o.Piles[id]...)
		}
	}
	if o.Marks != nil {
		result.Marks = map[model.ID]scene.Mark{}
	}
	for _, shown := range p.shownAs(slices.Collect(maps.Keys(o.Marks))...) {
		all, dim, waiting := scene.Mark{}, true, int64(0)
		for _, part := range p.partsOf(shown) {
			m := o.Marks[part]
			if all.Badge != "" && m.Badge != "" && m.Badge != all.Badge {
				m.Badge = "…"
			}
			if all.Fill == scene.Good { // enabled now outshines the rest
				m = all.Over(m)
			}
			all, dim, waiting = m.Over(all), dim && m.Dim, waiting+m.Waiting
		}
		all.Dim, all.Waiting = dim, waiting
		result.Marks[shown] = all
	}
	return result
}

// Shown translates an overlay from the origins of the flat net to the items on the canvas.
func (s *Sheet) Shown(o scene.Overlay) scene.Overlay {
	if !s.Direct() && s.Flat().Source != nil && o.Tokens != nil {
		o.Piles = s.piles(o.Tokens)
	}
	return s.projected().flat.overlay(o)
}

// piles names the tokens of unfolded places by what their names add to the colored place's.
func (s *Sheet) piles(tokens map[model.ID]int64) map[model.ID][]scene.Pile {
	n, piles := s.Flat(), map[model.ID][]scene.Pile{}
	for id, count := range tokens {
		unfolded, _ := n.Drawn.Node(id)
		colored, _ := s.Whole().Node(n.Source[id])
		if len(unfolded.Name) > len(colored.Name)+2 {
			piles[id] = []scene.Pile{{Name: unfolded.Name[len(colored.Name)+1 : len(unfolded.Name)-1], Count: count}}
		}
	}
	return piles
}

// ShownWhole is Shown for an overlay on the items of Whole.
func (s *Sheet) ShownWhole(o scene.Overlay) scene.Overlay { return s.projected().whole.overlay(o) }

// SelectedNodes returns the nodes of the flat net that the selection stands for.
func (s *Sheet) SelectedNodes() (places, transitions []int) {
	for _, selected := range s.Editor.Selection() {
		for _, id := range s.projected().flat.partsOf(selected) {
			if p, ok := s.Flat().PlaceOf(id); ok {
				places = append(places, p)
			} else if t, ok := s.Flat().TransitionOf(id); ok {
				transitions = append(transitions, t)
			}
		}
	}
	return places, transitions
}

// Reveal brings into view what stands for some origins of the flat net.
func (s *Sheet) Reveal(origins []model.ID) {
	s.Editor.RevealItems(s.projected().flat.shownAs(origins...))
}

// Fly sends tokens through transitions, given as the player knows them. What happens
// inside a box does not show on the arcs around it.
func (s *Sheet) Fly(transitions []model.ID, duration time.Duration, landed func()) {
	s.Editor.Fly(slices.DeleteFunc(s.playerProjection().shownAs(transitions...), s.isBox), duration, landed)
}

func (s *Sheet) isBox(id model.ID) bool {
	node, _ := s.net.Node(id)
	return node.Box.Subnet != ""
}

func (s *Sheet) playerProjection() *projection {
	if s.playsWhole {
		return s.projected().whole
	}
	return s.projected().flat
}

// playerNode returns what a node on the canvas is to the player: of the several that
// it may stand for, one that is enabled.
func (s *Sheet) playerNode(id model.ID) (part model.ID, enabled bool) {
	parts := s.playerProjection().partsOf(id)
	if i := slices.IndexFunc(parts, func(part model.ID) bool { return s.play.Marks[part].Fill == scene.Good }); i >= 0 {
		return parts[i], true
	}
	if len(parts) == 0 {
		return 0, false
	}
	return parts[0], false
}
