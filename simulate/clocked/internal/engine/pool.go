package engine

import (
	"math"
	"math/bits"
)

// The two pools.
const (
	immediates = iota // those that are ready
	due               // the timed transitions whose date has come
)

func (r *Rule) pool() int {
	if r.Law == Immediate {
		return immediates
	}
	return due
}

// A pool holds transitions that vie to fire at this instant. It is a complete
// binary tree, rooted at 1, in which each node has the highest level of priority
// among its leaves and their weight at that level.
type pool []share

type share struct {
	level  int64
	weight float64
}

var noShare = share{level: math.MinInt64}

func newPool(leaves int) pool {
	p := make(pool, 2<<bits.Len(uint(max(leaves, 1)-1)))
	for i := range p {
		p[i] = noShare
	}
	return p
}

func (p pool) empty() bool { return p[1].weight == 0 }

func (p pool) set(leaf int32, s share) {
	i := len(p)/2 + int(leaf)
	for p[i] = s; i > 1; p[i] = s {
		if other := p[i^1]; other.level == s.level {
			s.weight += other.weight
		} else if other.level > s.level {
			s = other
		}
		i /= 2
	}
}

// pick returns a leaf of the highest level, by weight, for u between 0 and 1.
func (p pool) pick(u float64) int {
	i, level := 1, p[1].level
	u = float64(u * p[1].weight)
	for i < len(p)/2 {
		i *= 2
		switch left := p[i]; {
		case left.level != level:
			i++
		case p[i+1].level == level && u >= left.weight:
			i, u = i+1, u-left.weight
		}
	}
	return i - len(p)/2
}

// vie puts t in its pool with this weight, or takes it out if the weight is 0.
func (e *Engine) vie(t int32, weight float64) {
	c := &e.Clocks[t]
	before := c.vying
	if weight == before {
		return
	}
	c.vying = weight
	e.publish(t)
	if before > 0 && weight > 0 {
		return
	}
	for _, u := range e.Rules[t].over {
		if weight > 0 {
			e.Clocks[u].outranked++
		} else {
			e.Clocks[u].outranked--
		}
		e.publish(u)
	}
}

func (e *Engine) publish(t int32) {
	c, r, s := &e.Clocks[t], &e.Rules[t], noShare
	if c.vying > 0 && c.outranked == 0 {
		s = share{r.level, c.vying}
	}
	e.pools[r.pool()].set(r.leaf, s)
}

func (e *Engine) pick(pool int) int32 {
	return e.members[pool][e.pools[pool].pick(e.source.Uniform())]
}
