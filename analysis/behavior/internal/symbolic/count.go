package symbolic

import (
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/mdd"
)

// A Census holds the exact sizes of a state space.
type Census struct {
	States, Edges *big.Int
	Bounds        []int64 // by place
	MaxMarking    int64
	Fires         []bool // by transition
}

// A tally is a count: itself if small, else the index of a large one, complemented.
type tally int64

// A sum adds tallies up, in a word while it can.
type sum struct {
	small int64
	large *big.Int
}

// A counter counts the markings and firings under each node of a diagram.
type counter struct {
	*Space
	large    []*big.Int
	reserved int
	markings []tally            // by the number of a node
	passing  map[uint64]tally   // by link and node
	spreads  map[[2]int64]tally // by places and tokens
	x, y     big.Int
}

func (c *counter) big(t tally, room *big.Int) *big.Int {
	if t < 0 {
		return c.large[^t]
	}
	return room.SetInt64(int64(t))
}

func (c *counter) add(s *sum, t tally) {
	if t >= 0 && s.small+int64(t) >= 0 {
		s.small += int64(t)
	} else if s.large == nil {
		s.large = new(big.Int).Set(c.big(t, &c.x))
	} else {
		s.large.Add(s.large, c.big(t, &c.x))
	}
}

// addTimes adds the product of t and factor.
func (c *counter) addTimes(s *sum, t, factor tally) {
	if factor == 1 || t == 0 {
		c.add(s, t)
		return
	}
	if s.large == nil {
		s.large = new(big.Int)
	}
	s.large.Add(s.large, c.y.Mul(c.big(t, &c.x), c.big(factor, &c.y)))
}

func (c *counter) total(s sum) tally {
	if s.large == nil {
		return tally(s.small)
	}
	if s.large.Add(s.large, c.x.SetInt64(s.small)); s.large.IsInt64() {
		return tally(s.large.Int64())
	}
	c.reserve(80 + 8*cap(s.large.Bits()))
	c.large = append(c.large, s.large)
	return ^tally(len(c.large) - 1)
}

func (c *counter) reserve(bytes int) {
	c.reserved += bytes
	c.forest.Reserve(bytes)
}

// weight returns for how many markings of the net a value of level k stands, among
// those that pass the tests of a part, which may be nil. That is 1 unless places are
// pooled: n places can share v spare tokens in (v+n−1 choose n−1) ways.
func (c *counter) weight(k int, value uint32, own *part) tally {
	if c.net.pools == nil {
		return 1
	}
	weight, at := tally(1), &c.levels[k]
	for slot, spare := range at.marking(value) {
		n := int64(len(c.net.pools[at.places[slot]]))
		if n == 1 || spare == 0 {
			continue
		}
		for i := 0; own != nil && own.level == k && i < len(own.tests); i++ {
			if own.tests[i].Place == slot {
				spare -= own.tests[i].Min
			}
		}
		spread, ok := c.spreads[[2]int64{n, spare}]
		if !ok {
			spread = c.total(sum{large: new(big.Int).Binomial(spare+n-1, n-1)})
			c.spreads[[2]int64{n, spare}] = spread
		}
		if weight != 1 {
			var product sum
			c.addTimes(&product, weight, spread)
			spread = c.total(product)
		}
		weight = spread
	}
	return weight
}

// pass counts the markings under a node of level k that pass a probing link.
func (c *counter) pass(k int, l *link, n mdd.Node) tally {
	f := c.forest
	if l.level == 0 {
		return c.markings[f.Number(n)]
	}
	key := uint64(l.id)<<32 | uint64(n)
	if t, ok := c.passing[key]; ok {
		return t
	}
	var s sum
	f.Spend(4 + len(f.Edges(n)))
	for _, e := range f.Edges(n) {
		if next := c.step(k, l, e.Value).next; next != nil {
			c.addTimes(&s, c.pass(k-1, next, e.Child), c.weight(k, e.Value, l.own))
		}
	}
	if len(c.passing) > 1<<10 && c.pool.Left() < c.pool.Limit/16 {
		c.reserve(-memoBytes * len(c.passing))
		c.passing = map[uint64]tally{}
	}
	c.reserve(memoBytes)
	t := c.total(s)
	c.passing[key] = t
	return t
}

// Census measures a set that is not empty.
func (s *Space) Census(set Set) *Census {
	s.prepare(probing)
	f := s.forest
	levels, count := f.List(set)
	c := &counter{Space: s, markings: make([]tally, count), passing: map[uint64]tally{}, spreads: map[[2]int64]tally{}}
	defer func() { f.Reserve(-c.reserved) }()
	c.reserve(32 * count)
	firings, fullest := make([]tally, count), make([]int64, count)
	census := &Census{Bounds: make([]int64, len(s.levelOf)), Fires: make([]bool, len(s.net.Transitions))}
	c.markings[f.Number(mdd.One)] = 1
	for k := 1; k <= s.top; k++ {
		at := &s.levels[k]
		weights, tokens := make([]tally, len(at.children)), make([]int64, len(at.children))
		for _, n := range levels[k] {
			var markings, edges sum
			i := f.Number(n)
			for _, e := range f.Edges(n) {
				if weights[e.Value] == 0 {
					weights[e.Value] = c.weight(k, e.Value, nil)
					for slot, held := range at.marking(e.Value) {
						tokens[e.Value] += held
						census.Bounds[at.places[slot]] = max(census.Bounds[at.places[slot]], held)
					}
				}
				child, moves := f.Number(e.Child), s.moves(k, probing, e.Value)
				f.Spend(2 + len(moves))
				fullest[i] = max(fullest[i], tokens[e.Value]+fullest[child])
				c.addTimes(&markings, c.markings[child], weights[e.Value])
				c.addTimes(&edges, firings[child], weights[e.Value])
				for _, m := range moves {
					if passing := c.pass(k-1, m.next, e.Child); passing != 0 {
						census.Fires[m.transition] = true
						c.addTimes(&edges, passing, c.weight(k, e.Value, s.whole[probing][m.transition].own))
					}
				}
			}
			c.markings[i], firings[i] = c.total(markings), c.total(edges)
		}
	}
	census.States, census.Edges, census.MaxMarking = c.big(c.markings[0], new(big.Int)), c.big(firings[0], new(big.Int)), fullest[0]
	if s.net.pools != nil {
		pooled := census.Bounds
		census.Bounds = make([]int64, len(slices.Concat(s.net.pools...)))
		for i, pool := range s.net.pools {
			for _, p := range pool {
				census.Bounds[p] = pooled[i]
			}
		}
	}
	return census
}
