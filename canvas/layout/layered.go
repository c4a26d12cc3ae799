package layout

import (
	"cmp"
	"math"
	"slices"
)

// layered returns centers on the grid, with depth growing to the right and at least
// gap between the sizes. Each connected part is laid out alone, in the manner of
// Sugiyama but without nodes along long links, which keeps the time near linear.
func (s *sketch) layered(sizes []point, gap point) []point {
	neighbors, at := s.neighbors(), make([]point, len(sizes))
	seen := make([]bool, len(sizes))
	var parts [][]int
	for root := range sizes {
		if seen[root] {
			continue
		}
		var part []int // depth first, which keeps branches together
		for stack := []int{root}; len(stack) > 0; {
			v := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; seen[v] {
				continue
			}
			seen[v], part = true, append(part, v)
			for _, w := range slices.Backward(neighbors[v]) {
				if !seen[w] {
					stack = append(stack, w)
				}
			}
		}
		l := layering{s, neighbors, sizes, gap, at}
		l.place(part)
		parts = append(parts, part)
	}
	pack(parts, at, sizes, gap)
	return at
}

type layering struct {
	*sketch
	neighbors [][]int
	sizes     []point
	gap       point
	at        []point
}

func (l layering) place(part []int) {
	slices.SortStableFunc(part, func(a, b int) int { return cmp.Compare(l.depth[a], l.depth[b]) })
	side := int(math.Sqrt(float64(len(part))))
	var layers [][]int
	step := 0.0
	for start, i := 0, 0; i < len(part); i++ {
		step = max(step, roundUp(l.sizes[part[i]].Y+l.gap.Y))
		if i+1 == len(part) || l.depth[part[i+1]] != l.depth[part[i]] {
			layers, start = append(layers, part[start:i+1]), i+1
		}
	}
	for _, layer := range layers {
		for i, v := range layer {
			l.at[v].Y = (float64(i) - float64(len(layer)-1)/2) * step
		}
	}
	for range 4 {
		for _, layer := range layers[1:] {
			l.center(layer, step, -1)
		}
		for _, layer := range slices.Backward(layers[:len(layers)-1]) {
			l.center(layer, step, 1)
		}
	}
	var columns [][]int
	tallest := max(24, 2*side)
	for _, layer := range layers {
		if len(part) <= 2*tallest || (l.at[layer[len(layer)-1]].Y-l.at[layer[0]].Y)/step < float64(tallest) {
			columns = append(columns, layer)
			continue
		}
		count := (len(layer) + tallest - 1) / tallest // a layer that is too tall is dealt into several
		dealt := make([][]int, count)
		for i, v := range layer {
			l.at[v].Y = float64(i/count-len(layer)/count/2) * step
			dealt[i%count] = append(dealt[i%count], v)
		}
		columns = append(columns, dealt...)
	}
	l.spread(columns, max(24, 3*side))
}

// center moves each node of a layer toward its neighbors on one side. Nodes that
// would collide move as a block, to the mean of their wishes.
func (l layering) center(layer []int, step float64, side int) {
	for _, v := range layer {
		sum, weight := 0.0, 0.0
		for _, w := range l.neighbors[v] {
			if span := (l.depth[w] - l.depth[v]) * side; span > 0 {
				sum, weight = sum+l.at[w].Y/float64(span*span), weight+1/float64(span*span)
			}
		}
		if weight > 0 {
			l.at[v].Y = sum / weight
		}
	}
	slices.SortStableFunc(layer, func(a, b int) int { return cmp.Compare(l.at[a].Y, l.at[b].Y) })
	type block struct{ sum, count float64 }
	var blocks []block
	for i, v := range layer {
		b := block{l.at[v].Y - float64(i)*step, 1}
		for last := len(blocks) - 1; last >= 0 && blocks[last].sum/blocks[last].count > b.sum/b.count; last-- {
			b, blocks = block{b.sum + blocks[last].sum, b.count + blocks[last].count}, blocks[:last]
		}
		blocks = append(blocks, b)
	}
	i := 0
	for _, b := range blocks {
		for range int(b.count) {
			l.at[layer[i]].Y = math.Round(b.sum/b.count/grid)*grid + float64(i)*step
			i++
		}
	}
}

// spread sets columns side by side. A long row of them snakes back and forth.
func (l layering) spread(columns [][]int, longest int) {
	x, top, direction := 0.0, 0.0, 1.0
	for band := range slices.Chunk(columns, longest) {
		var b box
		for i, column := range band {
			width := 0.0
			for _, v := range column {
				width = max(width, l.sizes[v].X)
				b.cover(around(l.at[v], l.sizes[v]))
			}
			half := math.Ceil((width+l.gap.X)/2/(grid/2)) * grid / 2
			if i > 0 {
				x += direction * half
			}
			x = direction * roundUp(direction*x)
			for _, v := range column {
				l.at[v].X = x
			}
			if i < len(band)-1 {
				x += direction * half
			}
		}
		shift := roundUp(top - b.min.Y)
		for _, v := range slices.Concat(band...) {
			l.at[v].Y = math.Round(l.at[v].Y/grid)*grid + shift
		}
		top, direction = b.max.Y+shift+l.gap.Y+2*grid, -direction
	}
}

// pack sets parts in rows, to fill a rectangle somewhat wider than tall.
func pack(parts [][]int, at, sizes []point, gap point) {
	boxes, area := make([]box, len(parts)), 0.0
	for i, part := range parts {
		for _, v := range part {
			boxes[i].cover(around(at[v], sizes[v].Add(gap)))
		}
		area += boxes[i].size().X * boxes[i].size().Y
	}
	var corner point
	bottom := 0.0
	for i, part := range parts {
		if corner.X > 0 && corner.X+boxes[i].size().X > math.Sqrt(2*area) {
			corner = point{Y: bottom}
		}
		shift := point{X: roundUp(corner.X - boxes[i].min.X), Y: roundUp(corner.Y - boxes[i].min.Y)}
		for _, v := range part {
			at[v] = at[v].Add(shift)
		}
		corner.X, bottom = boxes[i].max.X+shift.X, max(bottom, boxes[i].max.Y+shift.Y)
	}
}
