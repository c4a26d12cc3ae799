//lang:fixed The language of Graphviz.

package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/jeton/jeton/canvas/layout/internal/graphviz"
	"github.com/jeton/jeton/model"
)

// The largest nets for polishing, for neato and for sfdp.
const (
	polishedSize           = 200 // nodes and links
	stressNodes            = 150
	forceNodes, forceLinks = 5000, 25_000
)

// Arrange lays out the whole net anew, as one edit. It turns transitions across the
// flow, drops old bends and label offsets, and sets the notes beside the net.
//
// A small net is laid out by dot in both directions and by neato, and the clearest
// result is kept. Larger ones get a cheaper dot, then sfdp, then the layers of
// [Complete]; an engine that fails gives way to the next. If ctx ends first,
// Arrange returns its error.
func Arrange(ctx context.Context, n *model.Net) (*model.Net, error) {
	s := sketchOf(n)
	layouts, err := s.candidates(ctx)
	if err != nil {
		return nil, err
	}
	var best plan
	least := math.Inf(1)
	for _, r := range layouts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p := s.finish(r)
		if p.turn(r.flow); len(layouts) == 1 {
			best = p
		} else if clutter := p.clutter(r.flow); clutter < least {
			best, least = p, clutter
		}
	}
	return n.Edit(func(e *model.Edit) error {
		best.apply(e)
		for note := range model.All[model.Note](n) {
			note.Placed = false
			e.Set(note)
		}
		placeNotes(e)
		return ctx.Err()
	})
}

// candidates returns at least one layout, or an error.
func (s *netSketch) candidates(ctx context.Context) (layouts []rough, err error) {
	rooms, beside, bare := s.rooms(), make([]point, len(s.nodes)), make([]point, len(s.nodes))
	for v, node := range s.nodes {
		label := labelSize(s.net.Item(node.ID), node)
		beside[v], bare[v] = point{X: bodyWidth(node) + label.X, Y: max(nodeSize, label.Y)}, point{X: nodeSize, Y: nodeSize}
	}
	inscriptions, widest := s.inscriptions()
	const rightward, downward = "rankdir=LR; nodesep=0.33; ranksep=0.55; ", "nodesep=0.4; ranksep=0.55; "
	var jobs []graphviz.Job
	switch work := s.work(); {
	case len(s.links) == 0:
	case work <= thoroughWork:
		jobs = append(jobs, s.job("dot", rightward, rooms, inscriptions), s.job("dot", downward, beside, inscriptions))
	case work <= cheapWork:
		jobs = append(jobs, s.job("dot", rightward+cheapSettings+"splines=line;", rooms, nil))
	}
	layers := len(jobs)
	switch {
	case len(s.links) == 0:
	case len(s.nodes) <= stressNodes:
		for _, seed := range []string{"1", "2", "3"} {
			jobs = append(jobs, s.job("neato", "splines=none; start="+seed+";", bare, nil))
		}
	case len(s.nodes) <= forceNodes && len(s.links) <= forceLinks:
		jobs = append(jobs, s.job("sfdp", "start=1; splines=none; overlap=true;", bare, nil))
	}
	if jobs != nil {
		layouts, err = s.run(ctx, jobs...)
	}
	if layouts == nil && err == nil && layers > 0 {
		layouts, err = s.run(ctx, jobs[layers:]...)
		layers = 0
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if layouts == nil {
		r := s.inLayers()
		r.flow = point{X: 1}
		return []rough{r}, nil
	}
	for i := range layouts {
		switch r := &layouts[i]; {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case i >= layers:
			*r = rough{nodes: s.untangled(r.nodes, rooms)}
		case i == 0:
			r.flow = point{X: 1}
		default:
			r.flow = point{Y: 1}
		}
	}
	if widest.X > 0 && len(s.nodes)+len(s.links) <= polishedSize { // text may need more room than the engines left
		for _, r := range layouts {
			layouts = append(layouts, r.stretched(point{X: 1, Y: 1.6}), r.stretched(point{X: 1.3, Y: 1.3}))
		}
	}
	return layouts, nil
}

func (r rough) stretched(by point) rough {
	stretch := func(points []point) (far []point) {
		for _, p := range points {
			far = append(far, point{X: p.X * by.X, Y: p.Y * by.Y})
		}
		return far
	}
	r.nodes, r.paths = stretch(r.nodes), slices.Clone(r.paths)
	for i, path := range r.paths {
		r.paths[i] = stretch(path)
	}
	return r
}

// untangled lays a force-directed layout on its long side, scales it so that links
// have a usual length and most nodes have room, and moves the rest apart.
func (s *netSketch) untangled(at, rooms []point) []point {
	var mean point
	width := 0.0
	for v, p := range at {
		mean, width = mean.Add(p.Mul(1/float64(len(at)))), width+rooms[v].X/float64(len(at))
	}
	var xx, xy, yy float64
	for _, p := range at {
		d := p.Sub(mean)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	for v, p := range at {
		d := p.Sub(mean)
		at[v] = point{X: d.X*cos + d.Y*sin, Y: d.Y*cos - d.X*sin}
	}
	lengths := make([]float64, len(s.links))
	for i, l := range s.links {
		lengths[i] = at[l[0]].Sub(at[l[1]]).Len()
	}
	slices.Sort(lengths)
	_, most := s.inscriptions()
	scale := (max(100, 75+width*0.7) + 0.8*most.X) / max(lengths[len(lengths)/2], 1e-3)
	if 2*len(s.links) > 3*len(at) { // many arcs leave little room for labels
		scale *= 1.2
	}
	for range 12 {
		lots := map[point]bool{}
		for _, p := range at {
			lots[snap(point{X: p.X * scale / (width + grid), Y: p.Y * scale / 70}, 1)] = true
		}
		if 4*len(lots) >= 3*len(at) {
			break
		}
		scale *= 1.15
	}
	g := newGround()
	for v, p := range at {
		at[v] = g.claim(p.Mul(scale), rooms[v].Add(point{X: grid}))
	}
	if len(at)+len(s.links) <= polishedSize {
		s.polish(at, rooms, lengths[len(lengths)/2]*scale, most.X > 0)
	}
	return at
}
