//lang:fixed The language of Graphviz.

package layout

import (
	"context"
	"math"
	"slices"

	"github.com/jeton/jeton/model"
)

// An Edge joins two nodes, given by their index in the list of sizes.
type Edge struct {
	From, To int
	Label    model.Point // its width and height; zero for none
}

// A Route says where an edge is drawn.
type Route struct {
	// Path runs from the rim of From to the rim of To, where the arrow's tip goes.
	// Its points are close enough to be joined by straight lines.
	Path  []model.Point
	Label model.Point // the center
}

// A Drawing is the layout of a graph whose nodes are boxes.
type Drawing struct {
	Nodes []model.Point // centers, in the order of the sizes
	Edges []Route       // in the order of the edges
	Size  model.Point   // of the box from the origin that holds it all
}

// Graph lays out a state graph from node 0 downward, given the width and height of
// each node. Loops and parallel edges are allowed. Up to a few hundred nodes,
// dot routes edges around nodes and labels; beyond, edges run straight between
// layers. If ctx ends first, Graph returns its error.
func Graph(ctx context.Context, sizes []model.Point, edges []Edge) (Drawing, error) {
	s, labels := &sketch{}, make([]point, len(edges))
	s.depth, _, _ = search(len(sizes), edges)
	for i, e := range edges {
		s.link(e.From, e.To)
		labels[i] = e.Label
	}
	if work := s.work(); len(edges) > 0 && work <= cheapWork {
		settings := "nodesep=0.25; ranksep=0.45; "
		if work > thoroughWork {
			settings += cheapSettings
		}
		layouts, err := s.run(ctx, s.job("dot", settings, sizes, labels))
		if err != nil {
			return Drawing{}, err
		}
		if layouts != nil {
			return layouts[0].drawing(s, sizes, edges), nil
		}
	}
	turned, widest := make([]point, len(sizes)), 0.0
	for v, size := range sizes {
		turned[v] = transposed(size)
	}
	for _, e := range edges {
		widest = max(widest, e.Label.X)
	}
	d := Drawing{Nodes: s.layered(turned, point{X: 100, Y: 40 + widest}), Edges: make([]Route, len(edges))}
	for v, at := range d.Nodes {
		d.Nodes[v] = transposed(at)
	}
	return d.finished(sizes, edges), ctx.Err()
}

// search goes breadth first from node 0, then from each node not yet reached. It
// returns each node's depth, the edge that reached it or −1, and the order of visit.
func search(nodes int, edges []Edge) (depth, via, order []int) {
	out := make([][]int, nodes)
	for i, e := range edges {
		out[e.From] = append(out[e.From], i)
	}
	depth, via = slices.Repeat([]int{-1}, nodes), slices.Repeat([]int{-1}, nodes)
	for root, done := 0, 0; root < nodes; root++ {
		if depth[root] < 0 {
			depth[root], order = 0, append(order, root)
		}
		for ; done < len(order); done++ {
			for _, i := range out[order[done]] {
				if w := edges[i].To; depth[w] < 0 {
					depth[w], via[w], order = depth[order[done]]+1, i, append(order, w)
				}
			}
		}
	}
	return depth, via, order
}

func (r rough) drawing(s *sketch, sizes []point, edges []Edge) Drawing {
	d := Drawing{Nodes: r.nodes, Edges: make([]Route, len(edges))}
	for i, path := range r.paths {
		if s.links[i][0] != edges[i].From {
			slices.Reverse(path)
		}
		if d.Edges[i] = (Route{path, r.labels[i]}); path != nil && edges[i].Label == (point{}) {
			d.Edges[i].Label = path[len(path)/2]
		}
	}
	return d.finished(sizes, edges)
}

// finished routes the edges that have no path yet, and moves all to the origin.
func (d Drawing) finished(sizes []point, edges []Edge) Drawing {
	total, routed := map[[2]int]int{}, map[[2]int]int{}
	for _, e := range edges {
		total[[2]int{e.From, e.To}]++
	}
	b := bounds(d.Nodes, sizes)
	for i, e := range edges {
		pair := [2]int{e.From, e.To}
		switch k := routed[pair]; {
		case d.Edges[i].Path != nil:
		case e.From == e.To:
			d.Edges[i] = loop(around(d.Nodes[e.From], sizes[e.From]), e.Label, k)
		case total[[2]int{e.To, e.From}] > 0 || d.Nodes[e.From].Y == d.Nodes[e.To].Y:
			d.Edges[i] = d.bow(sizes, e, 24*float64(k+1))
		default:
			d.Edges[i] = d.bow(sizes, e, 36*float64(k)-18*float64(total[pair]-1))
		}
		routed[pair]++
		b.cover(extent(d.Edges[i].Path, 0))
		b.cover(around(d.Edges[i].Label, e.Label))
	}
	shift := point{X: grid, Y: grid}.Sub(b.min)
	for v := range d.Nodes {
		d.Nodes[v] = d.Nodes[v].Add(shift)
	}
	for i, route := range d.Edges {
		d.Edges[i].Label = route.Label.Add(shift)
		for k, p := range route.Path {
			route.Path[k] = p.Add(shift)
		}
	}
	d.Size = b.size().Add(point{X: 2 * grid, Y: 2 * grid})
	return d
}

// rim returns where the line from the center of a box toward a point leaves it.
func rim(center, size, toward point) point {
	v := toward.Sub(center)
	return center.Add(v.Mul(min(1, size.X/2/max(math.Abs(v.X), 1e-9), size.Y/2/max(math.Abs(v.Y), 1e-9))))
}

// bow routes an edge whose middle lies offset to the side of the straight line.
func (d Drawing) bow(sizes []point, e Edge, offset float64) Route {
	from, to := d.Nodes[e.From], d.Nodes[e.To]
	across := normal(to.Sub(from))
	pull := from.Add(to).Mul(0.5).Add(across.Mul(2 * offset))
	from, to = rim(from, sizes[e.From], pull), rim(to, sizes[e.To], pull)
	path := []point{from, to}
	if offset != 0 {
		path = flatten([]point{from, from.Add(pull.Mul(2)).Mul(1.0 / 3), to.Add(pull.Mul(2)).Mul(1.0 / 3), to})
	}
	aside := math.Copysign(4+math.Abs(across.X)*e.Label.X/2+math.Abs(across.Y)*e.Label.Y/2, offset)
	middle := path[len(path)/2].Add(path[(len(path)-1)/2]).Mul(0.5)
	return Route{path, middle.Add(across.Mul(aside))}
}

// loop routes the k-th edge from a node to itself, on its right.
func loop(node box, label point, k int) Route {
	side := point{X: node.max.X, Y: (node.min.Y + node.max.Y) / 2}
	reach, half := 30+10*float64(k), node.size().Y/4
	path := flatten([]point{side.Sub(point{Y: half}), side.Add(point{X: reach, Y: -reach / 2}), side.Add(point{X: reach, Y: reach / 2}), side.Add(point{Y: half})})
	return Route{path, side.Add(point{X: 0.75*reach + 4 + label.X/2, Y: float64(k) * label.Y})}
}
