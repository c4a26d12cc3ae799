package order

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
)

// A graph has units for nodes, and ties that each want some of them close together.
// Its methods arrange the units on a line, so that the ties span little of it.
type graph struct {
	ties   []tie
	tiesOf [][]int // by unit
	index  map[string]int
	pins   int
}

type tie struct {
	units  []int
	weight float64
}

func newGraph(units int) *graph { return &graph{tiesOf: make([][]int, units), index: map[string]int{}} }

// tie takes units over. Ties on the same units add up by their squares, since many
// transitions between two units bind them hardly more than a few.
func (g *graph) tie(units []int, weight float64) {
	slices.Sort(units)
	if units = slices.Compact(units); len(units) < 2 {
		return
	}
	var key []byte
	for _, u := range units {
		key = binary.AppendUvarint(key, uint64(u))
	}
	if i, ok := g.index[string(key)]; ok {
		g.ties[i].weight = math.Hypot(g.ties[i].weight, weight)
		return
	}
	for _, u := range units {
		g.tiesOf[u] = append(g.tiesOf[u], len(g.ties))
	}
	g.index[string(key)], g.ties, g.pins = len(g.ties), append(g.ties, tie{units, weight}), g.pins+len(units)
}

func positions(line []int) []int {
	at := make([]int, len(line))
	for i, u := range line {
		at[u] = i
	}
	return at
}

// ends returns the first and last position of the units of t, leaving one out.
func (t *tie) ends(at []int, except int) (first, last int) {
	first, last = len(at), -1
	for _, u := range t.units {
		if u != except {
			first, last = min(first, at[u]), max(last, at[u])
		}
	}
	return first, last
}

func (g *graph) span(line []int) (total float64) {
	at := positions(line)
	for _, t := range g.ties {
		first, last := t.ends(at, -1)
		total += t.weight * float64(last-first)
	}
	return total
}

// grow lays units down one by one, like Sloan's and Noack's methods: next comes the one
// that does most to close the open ties, and opens the fewest.
func (g *graph) grow(ctx context.Context, random *rand.Rand) []int {
	count, caution := len(g.tiesOf), random.Float64()
	gain, left := make([]float64, count), make([]int, len(g.ties))
	for i, t := range g.ties {
		left[i] = len(t.units)
		for _, u := range t.units {
			gain[u] -= caution * t.weight / float64(len(t.units)-1)
		}
	}
	var line, front []int
	seen, placed := make([]bool, count), make([]bool, count)
	for starts := random.Perm(count); len(line) < count; {
		for ; len(front) == 0; starts = starts[1:] {
			if u := starts[0]; !seen[u] {
				front, seen[u] = append(front, u), true
			}
		}
		best, hurried := 0, ctx.Err() != nil
		for i := 0; i < len(front) && !hurried; i++ {
			if gain[front[i]] > gain[front[best]]+1e-9 {
				best = i
			}
		}
		next := front[best]
		line, front, placed[next] = append(line, next), slices.Delete(front, best, best+1), true
		for _, i := range g.tiesOf[next] {
			t := g.ties[i]
			opened := left[i] == len(t.units)
			if left[i]--; !opened && left[i] > 16 || hurried {
				continue
			}
			more := t.weight / float64(left[i]*(left[i]+1))
			if opened {
				more = (1 + caution) * t.weight / float64(left[i])
			}
			for _, u := range t.units {
				if gain[u] += more; !seen[u] {
					front, seen[u] = append(front, u), true
				}
			}
		}
	}
	return line
}

// force moves each unit to the center of its ties, again and again, and returns the
// best line that it meets (Aloul, Markov and Sakallah).
func (g *graph) force(ctx context.Context, line []int) []int {
	best, least := slices.Clone(line), g.span(line)
	pull, mass := make([]float64, len(line)), make([]float64, len(line))
	for round, idle := 0, 0; round < 100 && idle < 6 && ctx.Err() == nil; round, idle = round+1, idle+1 {
		at := positions(line)
		for u := range at {
			pull[u], mass[u] = 1e-6*float64(at[u]), 1e-6
		}
		for _, t := range g.ties {
			center, share := 0, t.weight/float64(len(t.units))
			for _, u := range t.units {
				center += at[u]
			}
			for _, u := range t.units {
				pull[u], mass[u] = pull[u]+share*float64(center)/float64(len(t.units)), mass[u]+share
			}
		}
		for u := range pull {
			pull[u] /= mass[u]
		}
		slices.SortFunc(line, func(u, v int) int { return cmp.Or(cmp.Compare(pull[u], pull[v]), at[u]-at[v]) })
		if span := g.span(line); span < least {
			least, idle = span, 0
			copy(best, line)
		}
	}
	return best
}

// siftWork limits the pins that one call of sift visits.
const siftWork = 4_000_000

// sift moves each unit in turn to the position where the total span is least, until
// none moves.
func (g *graph) sift(ctx context.Context, line []int, random *rand.Rand) {
	count, at := len(line), positions(line)
	slope, own := make([]float64, count+1), make([]bool, len(g.ties))
	for work, moved := 0, true; moved; {
		moved = false
		for _, u := range random.Perm(count) {
			if work += g.pins + count; work > siftWork || ctx.Err() != nil {
				return
			}
			// slope[i] is how the cost changes as u goes from gap i to gap i+1 among the
			// others, kept as differences where it holds for a whole stretch.
			clear(slope)
			for _, i := range g.tiesOf[u] {
				own[i] = true
			}
			for i := range g.ties {
				t := &g.ties[i]
				first, last := t.ends(at, u)
				if first > at[u] {
					first--
				}
				if last > at[u] {
					last--
				}
				if own[i] {
					slope[0] -= t.weight
					slope[first] += t.weight
					slope[last+1] += t.weight
					own[i] = false
				} else {
					slope[first] += t.weight
					slope[first+1] -= t.weight
					slope[last] -= t.weight
					slope[last+1] += t.weight
				}
			}
			best, least, cost, now, rate := 0, 0.0, 0.0, 0.0, 0.0
			for gap := range count {
				if gap == at[u] {
					now = cost
				}
				if cost < least {
					best, least = gap, cost
				}
				rate += slope[gap]
				cost += rate
			}
			if least < now-1e-6 {
				line = slices.Insert(slices.Delete(line, at[u], at[u]+1), best, u)
				for i, v := range line {
					at[v] = i
				}
				moved = true
			}
		}
	}
}
