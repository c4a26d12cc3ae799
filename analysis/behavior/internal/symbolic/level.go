package symbolic

import (
	"encoding/binary"
	"slices"

	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/mdd"
	"github.com/jeton/jeton/model/words"
)

const (
	mostValues = 1 << 21 // of one level
	mostTokens = 1 << 40 // in one place, so that sums over all places fit a word
)

// ErrRange reports a place that fills beyond what a diagram can list.
var ErrRange = words.Errorf("a place takes too many values for a decision diagram")

// A level is one variable of the diagrams. Its values number the markings of some
// places, in the order in which they turn up.
type level struct {
	places  []int
	tokens  []int64 // by value, then by slot in places
	numbers map[string]uint32

	events [ways][]event  // those that touch no higher level
	moves  [ways][][]move // by value; nil until needed
	merged [ways][][]move

	// The node under construction. Operations recurse downward only, so one is enough.
	children []mdd.Node // by value
	present  []uint32   // the values with a child
	queue    []uint32   // those whose child has grown since their moves were made
	head     int
	queued   []bool
}

func (l *level) marking(value uint32) []int64 {
	width := len(l.places)
	return l.tokens[int(value)*width:][:width]
}

// Key returns a short string that tells counts of tokens apart.
func Key(tokens []int64) string {
	key := make([]byte, 0, 64)
	for slot, count := range tokens {
		if count != 0 {
			key = binary.AppendVarint(binary.AppendUvarint(key, uint64(slot)), count)
		}
	}
	return string(key)
}

// number returns the value for a marking of the level's places, which may be new.
func (s *Space) number(l *level, tokens []int64) uint32 {
	key := Key(tokens)
	value, known := l.numbers[key]
	if known {
		return value
	}
	if len(l.children) == mostValues || len(tokens) > 0 && slices.Max(tokens) > mostTokens {
		mdd.Fail(ErrRange)
	}
	s.forest.Reserve(300 + 12*len(tokens))
	value = uint32(len(l.children))
	l.numbers[key], l.tokens = value, append(l.tokens, tokens...)
	l.children, l.queued = append(l.children, mdd.Empty), append(l.queued, false)
	for w := range l.moves {
		l.moves[w], l.merged[w] = append(l.moves[w], nil), append(l.merged[w], nil)
	}
	return value
}

// add puts more under a value of the node under construction, and reports whether
// any of it is new.
func (l *level) add(f *mdd.Forest, value uint32, more mdd.Node) bool {
	old := l.children[value]
	if more == mdd.Empty || more == old {
		return false
	}
	if old == mdd.Empty {
		l.children[value], l.present = more, append(l.present, value)
		return true
	}
	l.children[value] = f.Union(old, more)
	return l.children[value] != old
}

// The values of several places are served in turn. For a single place the newest goes
// first, which fills it before what lies below is saturated for each count on the way.

func (l *level) enqueue(value uint32) {
	if l.queued[value] {
		return
	}
	l.queued[value], l.queue = true, append(l.queue, value)
	if last := len(l.queue) - 1; len(l.places) == 1 && last > 0 && l.queue[last-1] > value {
		i, _ := slices.BinarySearch(l.queue[:last], value)
		l.queue = slices.Insert(l.queue[:last], i, value)
	}
}

func (l *level) dequeue() (value uint32) {
	if last := len(l.queue) - 1; len(l.places) == 1 {
		value, l.queue = l.queue[last], l.queue[:last]
	} else {
		value, l.head = l.queue[l.head], l.head+1
	}
	l.queued[value] = false
	return value
}

// finish returns the node under construction, and makes room for the next.
func (l *level) finish(f *mdd.Forest) mdd.Node {
	begin := f.Begin()
	if count := len(l.present); count > 8 && count > len(l.children)/8 {
		for value, child := range l.children {
			f.Add(uint32(value), child)
		}
		clear(l.children)
	} else {
		if count > 1 {
			slices.Sort(l.present)
		}
		for _, value := range l.present {
			f.Add(value, l.children[value])
			l.children[value] = mdd.Empty
		}
	}
	l.present = l.present[:0]
	return f.End(begin)
}

// abandon forgets the node under construction.
func (l *level) abandon() {
	for _, value := range l.present {
		l.children[value], l.queued[value] = mdd.Empty, false
	}
	l.present = l.present[:0]
}
