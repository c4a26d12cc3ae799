package layout

import "math"

// A ground knows which cells of the grid are taken, and finds free room.
type ground struct {
	taken map[[2]int32]bool
	tried map[point]int  // how far the spiral around a wanted spot is known to be full
	full  map[point]bool // the districts in which a search has failed
	all   box
	spare point // where the next node goes that finds no room nearby
	spill box   // the drawing before any did
}

func newGround() *ground {
	return &ground{taken: map[[2]int32]bool{}, tried: map[point]int{}, full: map[point]bool{}}
}

func cells(b box, visit func([2]int32) bool) bool {
	for y := math.Floor(b.min.Y / grid); y*grid < b.max.Y; y++ {
		for x := math.Floor(b.min.X / grid); x*grid < b.max.X; x++ {
			if !visit([2]int32{int32(x), int32(y)}) {
				return false
			}
		}
	}
	return true
}

func (g *ground) take(b box) {
	g.all.cover(b)
	cells(b, func(c [2]int32) bool { g.taken[c] = true; return true })
}

// claim takes the free room nearest to wanted, and returns its center. It looks
// only so far, and then turns to rows below the drawing.
func (g *ground) claim(wanted, size point) point {
	const tries = 1000
	free := func(at point) bool {
		return cells(around(at, size), func(c [2]int32) bool { return !g.taken[c] })
	}
	wanted = snap(wanted, grid)
	first, district := g.tried[wanted], snap(wanted, 10*grid)
	for i := first; i < first+tries && !g.full[district]; i++ {
		// A sunflower's spiral covers the plane evenly, nearest points first.
		sin, cos := math.Sincos(math.Pi/2 + float64(i)*math.Pi*(3-math.Sqrt(5)))
		if at := snap(wanted.Add(point{X: cos, Y: sin}.Mul(grid*math.Sqrt(float64(i)))), grid); free(at) {
			g.tried[wanted] = i
			g.take(around(at, size))
			return at
		}
	}
	if g.full[district] = true; !g.spill.filled {
		g.spill, g.spare = g.all, point{X: g.all.min.X, Y: g.all.max.Y + 3*grid}
	}
	for {
		if g.spare.X += 2 * grid; g.spare.X > g.spill.max.X {
			g.spare = point{X: g.spill.min.X, Y: g.spare.Y + 4*grid}
		}
		if at := snap(g.spare, grid); free(at) {
			g.take(around(at, size))
			return at
		}
	}
}
