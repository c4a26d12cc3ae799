package engine

import "github.com/jeton/jeton/simulate/clocked/internal/tick"

// An agenda is a binary heap of dates, with at most one for each key. Equal dates
// come in the order of their keys.
type agenda struct {
	heap     []entry // from index 1
	position []int32 // by key; 0 if absent
}

type entry struct {
	at  tick.Time
	key int32
}

// precedes returns 1 or 0.
func (a *entry) precedes(b *entry) uint64 {
	return a.at.Precedes(b.at, uint64(uint32(a.key-b.key)>>31))
}

func newAgenda(keys int) agenda { return agenda{make([]entry, 1, 8), make([]int32, keys)} }

func (a *agenda) empty() bool { return len(a.heap) == 1 }

func (a *agenda) first() entry {
	if a.empty() {
		return entry{at: tick.Never}
	}
	return a.heap[1]
}

// tied reports whether the first date occurs twice.
func (a *agenda) tied() bool {
	h := a.heap
	return len(h) > 2 && h[2].at == h[1].at || len(h) > 3 && h[3].at == h[1].at
}

func (a *agenda) set(key int32, at tick.Time) {
	i := int(a.position[key])
	if i == 0 {
		i, a.heap = len(a.heap), append(a.heap, entry{})
	}
	a.place(i, entry{at, key})
}

func (a *agenda) remove(key int32) {
	i, last := int(a.position[key]), len(a.heap)-1
	if i == 0 {
		return
	}
	moved := a.heap[last]
	a.heap, a.position[key] = a.heap[:last], 0
	if i != last {
		a.place(i, moved)
	}
}

// place fills the hole at i with e. The hole first sinks to a leaf, which takes
// no unpredictable branch, and most dates belong near there.
func (a *agenda) place(i int, e entry) {
	h, position := a.heap, a.position
	for child := 2 * i; child < len(h); child = 2 * i {
		if child+1 < len(h) {
			child += int(h[child+1].precedes(&h[child]))
		}
		h[i] = h[child]
		position[h[i].key], i = int32(i), child
	}
	for ; i > 1 && e.precedes(&h[i/2]) != 0; i /= 2 {
		h[i] = h[i/2]
		position[h[i].key] = int32(i)
	}
	h[i], position[e.key] = e, int32(i)
}

// A Lot is a number of tokens that become available, or of firings that end, at
// one date.
type Lot struct {
	At    tick.Time
	Count int64
}

// A queue holds the lots of one node. Its delay is fixed, so they are in order.
type queue struct {
	lots []Lot
	head int
}

func (q *queue) pending() []Lot { return q.lots[q.head:] }

// push reports whether it took a new lot.
func (q *queue) push(at tick.Time, count int64) bool {
	if last := len(q.lots) - 1; last >= q.head && q.lots[last].At == at {
		q.lots[last].Count += count
		return false
	}
	if len(q.lots) == cap(q.lots) && q.head > len(q.lots)/2 {
		q.lots, q.head = append(q.lots[:0], q.pending()...), 0
	}
	q.lots = append(q.lots, Lot{at, count})
	return true
}
