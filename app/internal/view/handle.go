package view

import (
	"slices"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

type handleKind uint8

const (
	noHandle handleKind = iota
	bendHandle
	sourceHandle
	targetHandle
	widthHandle
)

// A handle is a point by which the one selected arc or note can be reshaped.
type handle struct {
	kind handleKind
	id   model.ID
	bend int
	at   scene.Point
}

func (e *Editor) handles() (list []handle) {
	if len(e.selection) != 1 || e.tool == PlayTool || e.selection[e.fresh] {
		return nil
	}
	id := e.Selection()[0]
	if note := e.drawing.Note(id); note != nil {
		return []handle{{kind: widthHandle, id: id, at: scene.Pt(note.Box.Max.X, note.Box.Center().Y)}}
	}
	arc, ok := model.Get[model.Arc](e.drawing.Net, id)
	if !ok {
		return nil
	}
	for i, at := range arc.Bends {
		list = append(list, handle{bendHandle, id, i, at})
	}
	route := e.drawing.Arc(id)
	return append(list, handle{kind: sourceHandle, id: id, at: route.Points[0]}, handle{kind: targetHandle, id: id, at: route.Tip})
}

func (e *Editor) handleAt(p scene.Point) handle {
	for _, h := range e.handles() {
		if h.at.Sub(p).Len() <= 1.2*e.slack() {
			return h
		}
	}
	return handle{}
}

func (e *Editor) dragHandle(h handle) gesture {
	arc, _ := model.Get[model.Arc](e.net, h.id)
	switch h.kind {
	case bendHandle:
		return e.dragBend(arc, h.bend)
	case widthHandle:
		return &shaping{e: e, label: lang.T("Resize Note"), change: func(to scene.Point) func(*model.Edit) {
			return func(edit *model.Edit) {
				model.Update(edit, h.id, func(note *model.Note) { note.Width = max(e.snapped(to).X-note.At.X, 80) })
			}
		}}
	}
	return &relinking{e: e, arc: arc, source: h.kind == sourceHandle, to: h.at}
}

// dragStroke puts a new bend where the arc was grabbed. The first bend of an arc
// makes it a curve.
func (e *Editor) dragStroke(p press) gesture {
	e.Select(p.hit.ID)
	arc, _ := model.Get[model.Arc](e.net, p.hit.ID)
	route := e.drawing.Arc(arc.ID)
	_, index := route.Nearest(p.at)
	if arc.Bends == nil {
		index, arc.Curved = 0, true
	} else if grabbed := index; arc.Curved {
		for index = 0; index < len(arc.Bends); index++ {
			if _, segment := route.Nearest(arc.Bends[index]); segment > grabbed {
				break
			}
		}
	}
	index = min(index, len(arc.Bends))
	arc.Bends = slices.Insert(slices.Clone(arc.Bends), index, p.at)
	return e.dragBend(arc, index)
}

func (e *Editor) dragBend(arc model.Arc, index int) gesture {
	neighbors := append(slices.Delete(slices.Clone(arc.Bends), index, index+1), e.drawing.Node(arc.Place).At, e.drawing.Node(arc.Transition).At)
	g := &shaping{e: e, label: lang.T("Bend Arc")}
	g.change = func(to scene.Point) func(*model.Edit) {
		bent := arc
		bent.Bends = slices.Clone(arc.Bends)
		bent.Bends[index], g.guides = e.guided(to, neighbors)
		return func(edit *model.Edit) { edit.Set(bent) }
	}
	return g
}

func (e *Editor) removeBend(h handle) {
	e.edit(lang.T("Remove Bend"), func(edit *model.Edit) {
		model.Update(edit, h.id, func(a *model.Arc) { a.Bends = slices.Delete(slices.Clone(a.Bends), h.bend, h.bend+1) })
	})
}

// relinking moves one end of an arc to another node.
type relinking struct {
	e      *Editor
	arc    model.Arc
	source bool
	to     scene.Point
}

func (g *relinking) move(to scene.Point) { g.to = to }

func (g *relinking) placeEnd() bool { return g.source != (g.arc.Kind == model.Gives) }

func (g *relinking) show(s *scene.Scene) {
	from, to := g.arc.Ends()
	ends := [2]scene.Outline{g.e.drawing.Node(from).Outline, g.e.drawing.Node(to).Outline}
	loose := scene.Outline{At: g.to}
	if node := g.e.nodeAt(g.to); node != nil && node.Round == g.placeEnd() {
		loose = node.Outline
		s.Outline(loose, 4, proposed)
	}
	if g.source {
		ends[0] = loose
	} else {
		ends[1] = loose
	}
	route := scene.Connect(ends[0], ends[1], g.arc.Bends, g.arc.Curved, g.arc.Kind)
	s.Route(&route, proposed)
}

func (g *relinking) drop(at scene.Point) {
	node, moved := g.e.nodeAt(at), g.arc
	switch {
	case node == nil || node.ID == moved.Place || node.ID == moved.Transition:
		return
	case node.Round != g.placeEnd():
		g.e.owner.Refused(words.Errorf("an arc joins a place and a transition"))
		return
	case node.Round:
		moved.Place = node.ID
	default:
		moved.Transition = node.ID
	}
	var id model.ID
	if g.e.edit(lang.T("Move Arc End"), func(edit *model.Edit) { edit.Delete(moved.ID); id = edit.Connect(moved) }) {
		g.e.Select(id)
	}
}
