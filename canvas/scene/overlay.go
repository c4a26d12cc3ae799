package scene

import (
	"math"
	"strconv"

	"github.com/jeton/jeton/model"
)

// Omega stands for ω in [Overlay.Tokens].
const Omega = math.MaxInt64

// An Overlay is what a simulation or a result adds to a drawing. The zero
// Overlay shows the initial marking and nothing more.
type Overlay struct {
	Tokens map[model.ID]int64  // by place; nil for the initial marking
	Piles  map[model.ID][]Pile // the colors of those tokens, by colored place
	Marks  map[model.ID]Mark   // by node, arc or note
}

// A Mark is how one item stands out.
type Mark struct {
	Halo   Ink  // colors the outline, and rings it with a pale band
	Fill   Ink  // of a node
	Dashed bool // for what is only proposed, or not yet so
	Dim    bool

	Badge    string  // a few characters at a node's corner
	Waiting  int64   // how many of a place's tokens are unavailable, and drawn hollow
	Progress float64 // from 0 to 1, of a running clock
}

// Over returns under with whatever m sets laid over it.
func (m Mark) Over(under Mark) Mark {
	if m.Halo != None {
		under.Halo = m.Halo
	}
	if m.Fill != None {
		under.Fill = m.Fill
	}
	if m.Badge != "" {
		under.Badge = m.Badge
	}
	under.Dashed, under.Dim = under.Dashed || m.Dashed, under.Dim || m.Dim
	under.Waiting, under.Progress = max(under.Waiting, m.Waiting), max(under.Progress, m.Progress)
	return under
}

const strokeWidth, haloWidth = 1.5, 6

// stroke returns the style of an item whose usual ink is plain.
func (m Mark) stroke(plain Ink) Style {
	switch {
	case m.Halo != None:
		plain = m.Halo
	case m.Dim:
		plain = Faint
	}
	return Style{Stroke: plain, Width: strokeWidth, Dashed: m.Dashed}
}

func (m Mark) text(plain Ink) Ink {
	if m.Dim {
		return Faint
	}
	return plain
}

// Scene returns the shapes of the drawing under an overlay.
func (d *Drawing) Scene(o Overlay) *Scene {
	s := &Scene{Shapes: make([]Shape, 0, 5*len(d.Nodes)/2+2*len(d.Arcs)+len(o.Marks))}
	for _, note := range d.Notes {
		style := o.Marks[note.ID].stroke(NoteBorder)
		style.Fill, style.Width = NotePaper, 1
		s.Box(note.Box, 6, style)
		for i, line := range note.lines {
			s.Text(note.Box.Min.Add(Pt(notePadding, notePadding+(float64(i)+0.5)*noteLineHeight)), line, noteFont, Strong)
		}
	}
	if len(o.Marks) > 0 {
		d.halos(s, o)
	}
	for i := range d.Arcs {
		a := &d.Arcs[i]
		s.Route(&a.Route, o.arcMark(a).stroke(Wire))
	}
	for i := range d.Nodes {
		d.Nodes[i].shapes(s, o)
	}
	for i := range d.Arcs {
		if a := &d.Arcs[i]; a.Label.title != "" {
			s.label(&a.Label, o.arcMark(a).text(Strong), Muted)
		}
	}
	for i := range d.Nodes {
		n := &d.Nodes[i]
		mark := o.Marks[n.ID]
		label := n.Label
		if last := len(label.details) - 1; label.colored && o.Tokens != nil {
			label.details = append(label.details[:last:last], Shorten(PileText(o.Piles[n.ID]), longestPiles))
		}
		s.label(&label, mark.text(Strong), mark.text(Muted))
		n.badge(s, mark)
	}
	return s
}

// arcMark dims an arc along with either of its nodes.
func (o Overlay) arcMark(a *Arc) Mark {
	if len(o.Marks) == 0 {
		return Mark{}
	}
	m := o.Marks[a.ID]
	m.Dim = m.Dim || o.Marks[a.place].Dim || o.Marks[a.transition].Dim
	return m
}

func (d *Drawing) halos(s *Scene, o Overlay) {
	for i := range d.Arcs {
		if a := &d.Arcs[i]; o.Marks[a.ID].Halo != None {
			style := Style{Stroke: o.Marks[a.ID].Halo.Soft(), Width: haloWidth + strokeWidth}
			s.add(Shape{Kind: Line, Points: a.Points, Curve: a.Curve, Style: style, Bounds: a.bounds})
		}
	}
	for i := range d.Nodes {
		if n := &d.Nodes[i]; o.Marks[n.ID].Halo != None {
			s.Outline(n.Outline, haloWidth+strokeWidth/2, Style{Fill: o.Marks[n.ID].Halo.Soft()})
		}
	}
}

func (n *Node) shapes(s *Scene, o Overlay) {
	mark := o.Marks[n.ID]
	style := mark.stroke(Strong)
	if style.Fill = mark.Fill; style.Fill == None {
		if style.Fill = n.fill; n.fill == Strong {
			style.Fill = style.Stroke
		}
	}
	if n.box && mark.Fill != None { // pale, so that the tokens inside can be read
		style.Fill = mark.Fill.Soft()
	}
	style.Dashed = style.Dashed || n.port
	if s.Outline(n.Outline, 0, style); n.box {
		s.Outline(n.Outline, -3.5, Style{Stroke: style.Stroke, Width: 1})
	}
	if mark.Progress > 0 {
		n.progress(s, math.Min(mark.Progress, 1))
	}
	tokens := n.tokens
	if o.Tokens != nil {
		tokens = o.Tokens[n.ID]
	}
	if (n.Round || n.box) && tokens > 0 {
		s.tokens(n.At, tokens, o.Piles[n.ID], mark)
	}
}

// progress draws a dial around a node that closes as its clock runs.
func (n *Node) progress(s *Scene, share float64) {
	points := make([]Point, 2+int(share*40))
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * share * float64(i) / float64(len(points)-1))
		points[i] = n.At.Add(Pt(sin, -cos).Mul(PlaceRadius + 5))
	}
	s.Line(Style{Stroke: Accent, Width: 2.5}, points...)
}

// TokenRadius is the size of a token that is alone in its place.
const TokenRadius = 5

// pips are where up to five tokens lie, as on a die.
var pips = [][]Point{
	1: {{}},
	2: {{X: -7}, {X: 7}},
	3: {{Y: -7.5}, {X: -7, Y: 4.5}, {X: 7, Y: 4.5}},
	4: {{X: -6.5, Y: -6.5}, {X: 6.5, Y: -6.5}, {X: -6.5, Y: 6.5}, {X: 6.5, Y: 6.5}},
	5: {{X: -8, Y: -8}, {X: 8, Y: -8}, {}, {X: -8, Y: 8}, {X: 8, Y: 8}},
}

func (s *Scene) tokens(at Point, count int64, piles []Pile, mark Mark) {
	ink := mark.text(Strong)
	if count < int64(len(pips)) {
		radius := TokenRadius - 0.25*float64(count-1)
		for i, pip := range pips[count] {
			if len(piles) > 0 {
				ink = mark.text(pileInk(piles, int64(i)))
			}
			if int64(i) < count-mark.Waiting {
				s.Disc(at.Add(pip), radius, Style{Fill: ink})
			} else {
				s.Disc(at.Add(pip), radius-0.6, Style{Fill: Paper, Stroke: ink, Width: 1.2})
			}
		}
		return
	}
	text, font := strconv.FormatInt(count-mark.Waiting, 10), Font{Size: 15, Bold: true, Anchor: Middle}
	switch {
	case count == Omega:
		text = "ω"
	case mark.Waiting > 0:
		text += "+" + strconv.FormatInt(mark.Waiting, 10) + "○"
	case count >= 1e6:
		text = strconv.FormatFloat(float64(count), 'g', 2, 64)
	}
	font.Size *= float32(math.Min(1, (2*PlaceRadius-7)/font.Width(text)))
	s.Text(at, text, font, ink)
}

// badge stands at the first corner that the label leaves free.
func (n *Node) badge(s *Scene, mark Mark) {
	if mark.Badge == "" {
		return
	}
	font, ink := Font{Size: 11, Bold: true, Anchor: Middle}, Accent
	if mark.Halo != None {
		ink = mark.Halo
	}
	half := Pt(math.Max(font.Width(mark.Badge)/2+5, 8), 8)
	reach := n.Bounds().Size().Mul(0.5).Add(half).Sub(Pt(3, 3))
	if n.Round {
		reach = reach.Sub(Pt(4, 4))
	}
	var box Rect
	for _, side := range sides[4:] {
		if box = Around(n.At.Add(Pt(side.X*reach.X, side.Y*reach.Y)), half); !box.Overlaps(n.Label.Box) {
			break
		}
	}
	s.Box(box, 8, Style{Fill: ink})
	s.Text(box.Center(), mark.Badge, font, Paper)
}
