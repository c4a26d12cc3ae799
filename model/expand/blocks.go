package expand

import (
	"math"
	"slices"

	"github.com/jeton/jeton/model"
)

// arrange gives each drawn node a square block for its parts, and stretches the
// drawing until the blocks are apart. Nodes without a position come below, in rows.
func (b *builder) arrange() {
	cell := model.Point{X: math.Ceil(float64(max(7*b.width+30, 80))/20) * 20, Y: 100}
	nodes := slices.Collect(b.Drawn.Nodes())
	var xs, ys []float64
	bottom, perRow := 0.0, int(math.Ceil(math.Sqrt(float64(len(nodes)))))
	for _, node := range nodes {
		bottom = max(bottom, node.At.Y)
	}
	taken, loose := map[model.Point]bool{}, 0
	for i, node := range nodes {
		at := model.Point{X: math.Round(node.At.X / 40), Y: math.Round(node.At.Y / 40)}
		if !node.Placed || taken[at] {
			at = model.Point{X: float64(loose % perRow), Y: math.Round(bottom/40) + 1 + float64(loose/perRow)}
			loose++
		}
		nodes[i].At, taken[at], xs, ys = at, true, append(xs, at.X), append(ys, at.Y)
	}
	columns := func(node model.Node) int { return max(1, int(math.Sqrt(float64(len(b.members[node.ID]))/4))) }
	rows := func(node model.Node) int { return (len(b.members[node.ID]) + columns(node) - 1) / columns(node) }
	wide, high := map[float64]int{}, map[float64]int{}
	for _, node := range nodes {
		wide[node.At.X], high[node.At.Y] = max(wide[node.At.X], columns(node)), max(high[node.At.Y], rows(node))
	}
	left, top := starts(xs, wide), starts(ys, high)
	for _, node := range nodes {
		for i, id := range b.members[node.ID] {
			x := float64(left[node.At.X]+i%columns(node)) + 0.5
			y := float64(top[node.At.Y]+i/columns(node)) + float64(high[node.At.Y]-rows(node)+1)/2
			b.edit.MoveTo(id, model.Point{X: x * cell.X, Y: y * cell.Y})
		}
	}
}

// starts returns the first cell of each line of a grid, given their extents.
func starts(lines []float64, extent map[float64]int) map[float64]int {
	slices.Sort(lines)
	start, next := map[float64]int{}, 0
	for _, line := range slices.Compact(lines) {
		start[line] = next
		next += extent[line]
	}
	return start
}
