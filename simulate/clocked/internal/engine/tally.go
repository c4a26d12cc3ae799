package engine

import (
	"math/bits"

	"github.com/jeton/jeton/model/flat"
)

// A Tally sums up a run. Each sum over time is brought up to date only when its
// node changes, and by [Engine.Flush].
type Tally struct {
	Time   float64 // the engine's Now, in units of time
	Places []PlaceTally
	Nodes  []NodeTally

	Measures   []Measure
	histograms bool
	stays      []stay
}

// A stay is a time that a place spent in a bin. Stays are entered in the
// histograms many at a time, so that their cache misses overlap.
type stay struct {
	place, bin int32
	span       float64
}

const maxStays = 256

// A PlaceTally sums up the tokens of a place.
type PlaceTally struct {
	Area      float64 // tokens times time
	Left      float64 // the number of tokens taken
	Min, Max  int64
	Histogram []float64 // the time spent in each [Bin]
	since     float64
}

// A NodeTally sums up the activity of a node.
type NodeTally struct {
	Fired int64
	Busy  float64 // the time with a running clock, a firing under way or a token held back
	since float64
	load  int32
}

// A Measure is a function of the marking, and its integral over time.
type Measure struct {
	Of   *flat.Quantity
	Area float64
}

// Bin returns the class of a number of tokens in a histogram. Each number below
// 128 has its own; from there on, 64 classes share each doubling.
func Bin(tokens int64) int {
	shift := max(bits.Len64(uint64(tokens))-7, 0)
	return shift<<6 + int(tokens>>shift)
}

// BinStart returns the smallest number of tokens in a class.
func BinStart(bin int) int64 {
	shift := max(bin>>6-1, 0)
	return int64(bin-shift<<6) << shift
}

// Observe forgets the sums so far, and from now on also keeps histograms and
// integrates the measures.
func (e *Engine) Observe(measures []*flat.Quantity) {
	e.histograms, e.Measures = true, make([]Measure, len(measures))
	for i, q := range measures {
		e.Measures[i].Of = q
	}
	for p := range e.Places {
		e.Places[p] = PlaceTally{since: e.Time}
	}
	for i, n := range e.Nodes {
		e.Nodes[i] = NodeTally{since: e.Time, load: n.load}
	}
	e.ResetExtremes()
}

// ResetExtremes starts Min and Max anew from the current marking.
func (e *Engine) ResetExtremes() {
	for p := range e.Places {
		e.Places[p].Min, e.Places[p].Max = e.Counts[p], e.Counts[p]
	}
}

// Flush brings all sums up to now.
func (e *Engine) Flush() {
	for p := range e.Places {
		e.addTokens(p, 0)
	}
	for node := range e.Nodes {
		e.occupy(int32(node), 0)
	}
	e.enterStays()
}

func (t *Tally) enterStays() {
	for _, s := range t.stays {
		h := &t.Places[s.place].Histogram
		if missing := int(s.bin) + 1 - len(*h); missing > 0 {
			*h = append(*h, make([]float64, missing)...)
		}
		(*h)[s.bin] += s.span
	}
	t.stays = t.stays[:0]
}

// BusyUntil returns the Busy of a node at a time not after the next event.
func (n *NodeTally) BusyUntil(time float64) float64 {
	if n.load > 0 {
		return n.Busy + (time - n.since)
	}
	return n.Busy
}

func (e *Engine) occupy(node, load int32) {
	n := &e.Nodes[node]
	n.Busy, n.since, n.load = n.BusyUntil(e.Time), e.Time, n.load+load
}

func (e *Engine) addTokens(p int, delta int64) {
	tally, tokens := &e.Places[p], e.Counts[p]
	if span := e.Time - tally.since; span > 0 {
		tally.since = e.Time
		tally.Area += float64(span * float64(tokens))
		if e.histograms {
			if e.stays = append(e.stays, stay{int32(p), int32(Bin(tokens)), span}); len(e.stays) == maxStays {
				e.enterStays()
			}
		}
	}
	tally.Min, tally.Max = min(tally.Min, tokens+delta), max(tally.Max, tokens+delta)
	if delta != 0 {
		e.add(p, delta)
	}
}
