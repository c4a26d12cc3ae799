package view

import (
	"math"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// shaping is a drag that changes geometry as it goes, and is one edit at its end.
type shaping struct {
	e      *Editor
	label  string
	change func(to scene.Point) func(*model.Edit)
	guides [][2]scene.Point
	sketch *model.Net // what the drag makes of a net too large to redraw at each step
}

const mostRedrawn = 1500 // nodes

func (g *shaping) move(to scene.Point) {
	n, err := g.e.net.Edit(func(edit *model.Edit) error { g.change(to)(edit); return nil })
	switch {
	case err != nil:
	case len(g.e.drawing.Nodes) > mostRedrawn:
		g.sketch = n
	default:
		g.e.preview(n)
	}
}

func (g *shaping) drop(at scene.Point) { g.e.edit(g.label, g.change(at)) }

func (g *shaping) show(s *scene.Scene) {
	if g.sketch != nil {
		g.e.drawing.Sketch(s, g.sketch, g.e.Selection(), scene.Style{Stroke: scene.Accent, Width: 2})
	}
	for _, guide := range g.guides {
		s.Line(scene.Style{Stroke: scene.Accent, Width: float32(1 / g.e.Zoom()), Dashed: true}, guide[0], guide[1])
	}
}

// dragSelection moves the selection so that the item under the pointer lands in
// line with a node that stays, or else on the grid.
func (e *Editor) dragSelection(p press) gesture {
	ids := e.Selection()
	start, _ := e.net.Position(p.hit.ID)
	var others []scene.Point
	for i := range e.drawing.Nodes {
		if n := &e.drawing.Nodes[i]; !e.selection[n.ID] && e.InView().Contains(n.At) {
			others = append(others, n.At)
		}
	}
	g := &shaping{e: e, label: lang.T("Move")}
	g.change = func(to scene.Point) func(*model.Edit) {
		var at scene.Point
		at, g.guides = e.guided(start.Add(to.Sub(p.at)), others)
		return func(edit *model.Edit) { edit.Move(ids, at.Sub(start)) }
	}
	return g
}

// guided returns where p snaps to, and lines to the nearest points that it is then
// in line with.
func (e *Editor) guided(p scene.Point, others []scene.Point) (at scene.Point, guides [][2]scene.Point) {
	at = e.snapped(p)
	var partners []scene.Point
	for _, axis := range []scene.Point{{X: 1}, {Y: 1}} {
		best, nearest := -1, math.Inf(1)
		for i, o := range others {
			off := math.Abs(o.Sub(p).Dot(axis))
			if score := off + o.Sub(p).Len()/1000; off <= math.Min(e.slack(), scene.GridStep) && score < nearest {
				best, nearest = i, score
			}
		}
		if best >= 0 {
			at, partners = at.Add(axis.Mul(others[best].Sub(at).Dot(axis))), append(partners, others[best])
		}
	}
	for _, o := range partners {
		guides = append(guides, [2]scene.Point{o, at})
	}
	return at, guides
}

func (e *Editor) dragLabel(p press) gesture {
	id := p.hit.ID
	e.Select(id)
	var offset scene.Point
	if node := e.drawing.Node(id); node != nil {
		offset = node.Label.Box.Center().Sub(node.At)
	} else {
		arc := e.drawing.Arc(id)
		middle, _ := arc.At(0.5)
		offset = arc.Label.Box.Center().Sub(middle)
	}
	return &shaping{e: e, label: lang.T("Move Label"), change: func(to scene.Point) func(*model.Edit) {
		moved := offset.Add(to.Sub(p.at))
		moved = scene.Pt(math.Round(moved.X), math.Round(moved.Y))
		return func(edit *model.Edit) {
			edit.UpdateLook(id, func(l *model.Look) { l.Label = moved })
			model.Update(edit, id, func(a *model.Arc) { a.Label = moved })
		}
	}}
}

// banding selects what a rectangle touches.
type banding struct {
	e        *Editor
	from, to scene.Point
	kept     []model.ID
}

func (g *banding) rect() scene.Rect    { return scene.BoundsOf([]scene.Point{g.from, g.to}) }
func (g *banding) move(to scene.Point) { g.to = to }

func (g *banding) drop(at scene.Point) {
	g.to = at
	g.e.Select(append(g.kept, g.e.drawing.Within(g.rect())...)...)
}

func (g *banding) show(s *scene.Scene) {
	r, style := g.rect(), scene.Style{Stroke: scene.Accent, Width: float32(1 / g.e.Zoom()), Dashed: true}
	s.Line(style, r.Min, scene.Pt(r.Max.X, r.Min.Y), r.Max, scene.Pt(r.Min.X, r.Max.Y), r.Min)
	for i := range g.e.drawing.Nodes {
		if n := &g.e.drawing.Nodes[i]; r.Overlaps(n.Bounds()) {
			s.Outline(n.Outline, 0, scene.Style{Stroke: scene.Accent, Width: 2})
		}
	}
}
