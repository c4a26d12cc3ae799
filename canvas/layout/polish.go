package layout

import "math"

// polish improves a small force-directed layout, whose engine saw neither crossings
// nor arcs over nodes. Each node in turn takes the best spot of the grid near it.
// If the arcs bear text, it also opens the narrow angles between them.
func (s *sketch) polish(at, rooms []point, length float64, inscribed bool) {
	neighbors := s.neighbors()
	narrowness := func(v int) (sum float64) {
		for i, w := range neighbors[v] {
			for _, u := range neighbors[v][:i] {
				sum += 5 * max(0, unit(at[w].Sub(at[v])).Dot(unit(at[u].Sub(at[v])))-0.5)
			}
		}
		return sum
	}
	cost := func(v int) (sum float64) {
		for w, p := range at {
			d, needed := p.Sub(at[v]), rooms[v].Add(rooms[w]).Mul(0.5)
			if w != v && math.Abs(d.X) < needed.X+grid && math.Abs(d.Y) < needed.Y {
				sum += 1000
			}
		}
		if inscribed {
			sum += narrowness(v)
		}
		for _, w := range neighbors[v] {
			if inscribed && len(neighbors[w]) <= 8 {
				sum += narrowness(w)
			}
			d := at[w].Sub(at[v])
			stretch := d.Len()/length - 1
			if sum += 1.5 * stretch * stretch; d.X != 0 && d.Y != 0 {
				sum += 0.1
			}
			for u, p := range at {
				if u != v && u != w && distance(p, at[v], at[w]) < clearance+4 {
					sum += 3
				}
			}
		}
		for _, l := range s.links {
			if l[0] == v || l[1] == v {
				continue
			}
			if distance(at[v], at[l[0]], at[l[1]]) < clearance+4 {
				sum += 3
			}
			for _, w := range neighbors[v] {
				if cross([]point{at[v], at[w]}, []point{at[l[0]], at[l[1]]}) {
					sum++
				}
			}
		}
		return sum
	}
	for _, step := range []float64{2 * grid, 2 * grid, grid, 2 * grid, grid, grid} {
		for v, start := range at {
			best, least := start, cost(v)
			for i := range 25 {
				at[v] = start.Add(point{X: float64(i%5 - 2), Y: float64(i/5 - 2)}.Mul(step))
				if c := cost(v); c < least-0.01 {
					best, least = at[v], c
				}
			}
			at[v] = best
		}
	}
}
