package graph

import (
	"context"
	"slices"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// A Drawing says where the nodes and edges of a graph lie.
type Drawing struct {
	boxes  []box
	edges  []Edge
	routes []layout.Route
}

func measure(g Graph) (d *Drawing, sizes []scene.Point, edges []layout.Edge) {
	d = &Drawing{edges: merged(g.Edges)}
	for i, n := range g.Nodes {
		d.boxes = append(d.boxes, boxOf(n, g.Language))
		sizes = append(sizes, d.boxes[i].size)
	}
	for i, e := range d.edges {
		d.edges[i].Label = scene.Shorten(e.Label, longestText)
		edges = append(edges, layout.Edge{From: e.From, To: e.To, Label: labelSize(d.edges[i].Label)})
	}
	return d, sizes, edges
}

func labelSize(label string) scene.Point {
	if label == "" {
		return scene.Point{}
	}
	return scene.Pt(labelFont.Width(label)+6, 14)
}

func (d *Drawing) place(l layout.Drawing) *Drawing {
	for i, at := range l.Nodes {
		d.boxes[i].at = at
	}
	d.routes = l.Edges
	return d
}

// Draw lays out a graph, as [layout.Graph] does. Edges between the same two nodes
// share one arrow. If ctx ends first, Draw returns its error.
func Draw(ctx context.Context, g Graph) (*Drawing, error) {
	d, sizes, edges := measure(g)
	l, err := layout.Graph(ctx, sizes, edges)
	if err != nil {
		return nil, err
	}
	return d.place(l), nil
}

// DrawTree lays out a tree whose root is the first node, in linear time.
func DrawTree(g Graph) *Drawing {
	d, sizes, edges := measure(g)
	return d.place(layout.Tree(sizes, edges))
}

// DrawStar lays out the first node with its neighbors, each of which has one edge
// to it or from it. Those that lead to it stand on the left, the others on the right.
func DrawStar(g Graph) *Drawing {
	const rowGap, fan, stub = 6, 44, 18
	d, _, edges := measure(g)
	d.routes = make([]layout.Route, len(edges))
	for _, side := range []float64{-1, 1} {
		var column []int
		height, reach := float64(-rowGap), 0.0
		for i, e := range edges {
			if (e.To == 0) == (side < 0) {
				column, height, reach = append(column, i), height+d.boxes[e.From+e.To].size.Y+rowGap, max(reach, e.Label.X)
			}
		}
		hub, top := scene.Pt(side*d.boxes[0].size.X/2, 0), -height/2
		for _, i := range column {
			b := &d.boxes[edges[i].From+edges[i].To]
			knee := scene.Pt(hub.X+side*fan, top+b.size.Y/2)
			end := knee.Add(scene.Pt(side*(reach+stub), 0))
			b.at, top = end.Add(scene.Pt(side*b.size.X/2, 0)), top+b.size.Y+rowGap
			path := []scene.Point{hub, hub.Add(scene.Pt(side*arrowLength, 0)), knee, end}
			if side < 0 {
				slices.Reverse(path)
			}
			d.routes[i] = layout.Route{Path: path, Label: knee.Add(scene.Pt(side*(reach/2+4), -9))}
		}
	}
	return d
}

// Bounds returns the box of a node.
func (d *Drawing) Bounds(node int) scene.Rect { return d.boxes[node].bounds() }

// At returns the node that is drawn at p, or −1.
func (d *Drawing) At(p scene.Point) int {
	return slices.IndexFunc(d.boxes, func(b box) bool { return b.bounds().Grow(2).Contains(p) })
}

// Scene returns the shapes of the drawing.
func (d *Drawing) Scene() *scene.Scene {
	s := &scene.Scene{}
	for _, r := range d.routes {
		arrow(s, r.Path, scene.Style{Stroke: scene.Wire, Width: 1.1})
	}
	for i, e := range d.edges {
		if at := d.routes[i].Label; e.Label != "" {
			s.Text(at, e.Label, labelFont, scene.Strong)
		}
	}
	for _, b := range d.boxes {
		b.draw(s)
	}
	return s
}

// Ring adds to s a ring around a node, at a distance.
func (d *Drawing) Ring(s *scene.Scene, node int, distance float64, ink scene.Ink) {
	s.Box(d.Bounds(node).Grow(distance), corner+distance, scene.Style{Stroke: ink, Width: 3})
}

// MarkOutgoing adds to s the edges that leave a node, in an ink.
func (d *Drawing) MarkOutgoing(s *scene.Scene, node int, ink scene.Ink) {
	for i, e := range d.edges {
		if e.From == node {
			arrow(s, d.routes[i].Path, scene.Style{Stroke: ink, Width: 2})
		}
	}
}

const arrowLength = 10

// arrow draws a path whose last point is the tip.
func arrow(s *scene.Scene, path []scene.Point, style scene.Style) {
	tip, kept := path[len(path)-1], len(path)-1
	for kept > 1 && tip.Sub(path[kept-1]).Len() < arrowLength {
		kept--
	}
	heading := tip.Sub(path[kept-1])
	heading = heading.Mul(1 / max(heading.Len(), 1e-9))
	points := append(path[:kept:kept], tip.Sub(heading.Mul(arrowLength-1)))
	s.Route(&scene.Route{Points: points, Tip: tip, Heading: heading, Kind: model.Gives}, style)
}
