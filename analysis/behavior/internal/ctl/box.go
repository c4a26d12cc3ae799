package ctl

import (
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
)

// A Box is the markings from Low to High, place by place. High may be [flat.Unlimited].
type Box struct {
	Low, High    flat.Marking
	DeadlockFree bool // no reachable marking in it is dead
}

// A span encloses a whole number. An end at ±large is no limit.
type span struct{ low, high int64 }

var maybe = span{0, 1}

func spanOf(can, must bool) span { return span{truth(must), truth(can)} }

func (s span) asTruth() span { return spanOf(s != span{}, s.low > 0 || s.high < 0) }

func (s span) negated() span { return span{-s.high, -s.low} }

func (s span) plus(t span) span {
	sum := span{min(max(s.low+t.low, -large), large-1), max(min(s.high+t.high, large), 1-large)}
	if s.low == -large || t.low == -large {
		sum.low = -large
	}
	if s.high == large || t.high == large {
		sum.high = large
	}
	return sum
}

// Within reports whether interval arithmetic shows c to have one value throughout b.
func (c *Condition) Within(b Box) (value, constant bool) {
	s, ok := c.span(c.root, b)
	s = s.asTruth()
	return s.low == 1, ok && s.low == s.high
}

// span fails for what it does not handle, which includes all that could divide by zero.
func (c *Condition) span(t *term, b Box) (s span, ok bool) {
	switch {
	case t.place >= 0:
		return span{min(b.Low[t.place], large-1), min(b.High[t.place], large)}, true
	case t.value != nil:
		return span{t.small, t.small}, t.small != large
	case t.Op == expr.Initial:
		return maybe, true
	case t.Op == expr.Deadlock:
		return spanOf(!b.DeadlockFree, false), true
	case t.Op == expr.Call:
		return c.enabledWithin(t.transitions, b), t.Name == "enabled"
	}
	x, okX := c.span(t.args[0], b)
	y, okY := x, true
	if len(t.args) > 1 {
		y, okY = c.span(t.args[1], b)
	}
	ok = okX && okY
	p, q := x.asTruth(), y.asTruth()
	switch t.Op {
	case expr.Negate:
		return x.negated(), ok
	case expr.Add:
		return x.plus(y), ok
	case expr.Subtract:
		return x.plus(y.negated()), ok
	case expr.Multiply:
		times := func(a, b int64) int64 {
			if max(a, b) >= 1<<30 {
				return large
			}
			return a * b
		}
		return span{times(x.low, y.low) % large, times(x.high, y.high)}, ok && x.low >= 0 && y.low >= 0
	case expr.Divide, expr.Remainder:
		return maybe, false
	case expr.Not:
		return span{1 - p.high, 1 - p.low}, ok
	case expr.And:
		return span{p.low & q.low, p.high & q.high}, ok
	case expr.Or:
		return span{p.low | q.low, p.high | q.high}, ok
	case expr.Implies:
		return span{(1 - p.high) | q.low, (1 - p.low) | q.high}, ok
	}
	d, can, must := x.plus(y.negated()), false, true
	for sign, possible := range [...]bool{d.low < 0, d.low <= 0 && d.high >= 0, d.high > 0} {
		if possible {
			can, must = can || t.Op.Holds(sign-1), must && t.Op.Holds(sign-1)
		}
	}
	return spanOf(can, must), ok
}

func (c *Condition) enabledWithin(transitions []int, b Box) span {
	var some span
	for _, t := range transitions {
		can, must := true, !c.net.Prioritized()
		for _, test := range c.net.Transitions[t].Tests {
			low, high := b.Low[test.Place], b.High[test.Place]
			can, must = can && high >= test.Min && low <= test.Max, must && low >= test.Min && high <= test.Max
		}
		some = span{some.low | truth(must), some.high | truth(can)}
	}
	return some
}
