// Package space enumerates the reachable markings of a net, breadth first.
//
// Markings are packed into bit fields that widen on demand, and numbered in the
// order of a sequential search whatever the number of workers. So a lower number
// never lies deeper, and every result is the same from run to run. No edge is
// stored: a marking's neighbors are found again by firing forward or backward and
// looking the results up, in batches that hide the latency of memory.
package space

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
)

// A Space holds the markings found so far. Number 0 is the initial one. It is
// for one goroutine at a time.
type Space struct {
	Peaks
	Expanded int      // the markings below this number have all their successors in the space
	Edges    int64    // that leave those markings
	Dead     []uint32 // the first few of those that enable nothing

	// NoReturn is set by Terminals: the first marking shown to have no way back to the
	// initial one, or 0. In a complete space, no earlier one is like that.
	NoReturn int

	// Reserve is the memory, in bytes per marking, to leave for later passes.
	Reserve int
	// Census, if set before the first Expand, learns what the markings enable.
	Census *Census

	net    *flat.Net
	budget analysis.Budget
	store
	count    int
	damaged  bool
	widths   []uint8 // by place: the bits that it is known to need
	repacked int
	rule     *rule
	backward *rule // nil until needed, and again when out of date
	workers  []*worker
	chunks   []*chunk
	trails   map[uint32]trail
	reported time.Time
}

// New returns the space that holds only the initial marking of n.
func New(n *flat.Net, budget analysis.Budget) *Space {
	s := &Space{net: n, budget: budget, count: 1, reported: time.Now(), widths: make([]uint8, len(n.Places))}
	s.Peaks = Peaks{Bounds: make([]int64, len(n.Places)), BoundAt: make([]int64, len(n.Places)), UnsafeAt: -1}
	for p, tokens := range n.Initial {
		s.widths[p] = widthOf(tokens)
	}
	for t := range n.Transitions {
		for _, e := range n.Transitions[t].Effects {
			s.widths[e.Place] = max(s.widths[e.Place], widthOf(max(e.Delta, -e.Delta)))
		}
	}
	l := newLayout(s.widths)
	s.store = store{width: l.words, words: make([]uint64, l.words), slots: make([]uint32, 1<<8), shift: 64 - 8}
	l.pack(s.words, n.Initial)
	s.index(0, 1, false)
	s.adopt(l)
	s.measure(l, s.words, 0)
	return s
}

func (s *Space) adopt(l *layout) {
	s.rule, s.backward = forwardRule(s.net, l), nil
	s.fit(l)
}

// Len returns the number of markings found.
func (s *Space) Len() int { return s.count }

// Complete reports whether these are all the reachable markings.
func (s *Space) Complete() bool { return s.Expanded == s.count }

// Intact reports whether markings and paths can be read. They cannot if a context
// ended while the store was growing; the exported fields and Len still hold then.
func (s *Space) Intact() bool { return !s.damaged }

// Marking returns marking i, in m if that has room.
func (s *Space) Marking(m flat.Marking, i int) flat.Marking {
	m, packed := slices.Grow(m[:0], len(s.widths)), s.at(i)
	for _, f := range s.rule.fields {
		m = append(m, f.get(packed))
	}
	return m
}

// Tokens returns the tokens of place p in marking i.
func (s *Space) Tokens(i, p int) int64 { return s.rule.fields[p].get(s.at(i)) }

// Index returns the number of m, or -1 if it has not been found.
func (s *Space) Index(m flat.Marking) int {
	packed := make([]uint64, s.width)
	if len(m) != len(s.widths) || !s.rule.pack(packed, m) {
		return -1
	}
	number, _ := s.find(packed, hashOf(packed))
	return number
}

// Enabled returns the transitions that marking i enables, in no set order. The
// list holds until the next call of a method.
func (s *Space) Enabled(i int) []int32 { return s.worker(0).enabled(s.at(i)) }

// A worker has the scratch space of one goroutine.
type worker struct {
	*Space
	list, second []int32
	flags        []bool
	set          Set // of transitions
	scratch      batch
	_            [64]byte // keeps workers off each other's cache lines
}

func (s *Space) worker(i int) *worker {
	for size := len(s.net.Transitions); len(s.workers) <= i; {
		s.workers = append(s.workers, &worker{
			Space: s, list: make([]int32, size+32), second: make([]int32, size+32),
			flags: make([]bool, size+128), set: NewSet(size + 1024),
		})
	}
	return s.workers[i]
}

func (w *worker) enabled(m []uint64) []int32 {
	list := w.rule.ready(w.list, m)
	if w.net.Prioritized() {
		return dropOutranked(w.net, list, w.flags)
	}
	return list
}

// A chunk is a run of markings to expand, and what came of it.
type chunk struct {
	first, end int
	batch
	edges         int64
	dead, notable []uint32
	overflow      int // the marking whose successors do not fit the layout, or -1
	done          bool
	found         []Edge // in a Search
	_             [64]byte
}

// expand fills c. With sift it leaves out the successors that are known already,
// which takes most of the work off the one goroutine that inserts.
func (w *worker) expand(c *chunk, first, end int, sift bool) {
	c.first, c.end, c.edges, c.overflow, c.dead, c.notable = first, end, 0, -1, c.dead[:0], c.notable[:0]
	c.truncate(0, 0)
	sifted := 0
	for i := first; i < end; i++ {
		m := w.at(i)
		enabled := w.enabled(m)
		if !w.rule.fire(&c.batch, m, enabled) {
			c.overflow = i
			return
		}
		if c.edges += int64(len(enabled)); len(enabled) == 0 {
			c.dead = append(c.dead, uint32(i))
		}
		if w.Census != nil && w.Census.notable(enabled, w.set) {
			c.notable = append(c.notable, uint32(i))
		}
		if sift && (len(c.hashes)-sifted >= warmed || i == end-1) {
			w.sift(&c.batch, sifted)
			sifted = len(c.hashes)
		}
	}
}

// commit adds the successors in c to the space, and reports whether they fit.
func (s *Space) commit(c *chunk, shared bool) bool {
	if c.overflow >= 0 || s.count+len(c.hashes) > s.capacity() {
		return false
	}
	old := s.count
	s.count = s.insert(&c.batch, old, shared)
	s.measure(s.rule.layout, s.words[old*s.width:s.count*s.width], old)
	s.Expanded, s.Edges = c.end, s.Edges+c.edges
	s.Dead = append(s.Dead, c.dead[:min(len(c.dead), 2-len(s.Dead))]...)
	return true
}

// Expand goes on until the space is complete or limit markings are expanded. It
// fails with the error of ctx, [analysis.ErrMemory] or [flat.ErrOverflow].
func (s *Space) Expand(ctx context.Context, limit int) error {
	for rounds := 0; s.Expanded < min(limit, s.count); rounds++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.backward = nil
		if s.Census != nil {
			s.Census.wake(s.raised)
		}
		done, stuck := s.round(min(limit, s.count))
		for _, c := range done {
			for _, i := range c.notable {
				if err := ctx.Err(); err != nil {
					return err
				}
				s.Census.note(s, int(i))
			}
		}
		var err error
		switch {
		case s.MaxPlace > model.MaxCount:
			err = flat.ErrOverflow
		case stuck != nil && stuck.overflow >= 0:
			err = s.widen(ctx, stuck.overflow)
		case stuck != nil:
			err = s.makeRoom(ctx, s.count+len(stuck.hashes))
		}
		if err != nil {
			return err
		}
		if len(done) > 1 || rounds%64 == 0 {
			s.progress(s.count, 0, "markings")
		}
	}
	return nil
}

func (s *Space) progress(done, total int, unit string) {
	if s.budget.Progress != nil && time.Since(s.reported) > 200*time.Millisecond {
		s.reported = time.Now()
		s.budget.Report(analysis.Progress{Done: int64(done), Total: int64(total), Unit: unit})
	}
}

// stride returns how many markings have about this many words of successors.
func (s *Space) stride(words int) int {
	degree := len(s.net.Transitions) + 1
	if s.Expanded > 0 {
		degree = int(s.Edges/int64(s.Expanded)) + 1
	}
	return max(1, words/(degree*s.width))
}

func (s *Space) chunk(i int) *chunk {
	for len(s.chunks) <= i {
		s.chunks = append(s.chunks, &chunk{})
	}
	return s.chunks[i]
}

// round expands some of the markings below end. It returns the chunks that it
// committed, and the next one if that did not fit.
//
// Workers expand chunks side by side. Whoever finishes the chunk that is next in
// order commits it, and those after it that are waiting, while the others go on.
func (s *Space) round(end int) (done []*chunk, stuck *chunk) {
	first, stride := s.Expanded, s.stride(1<<13)
	chunks := (end - first + stride - 1) / stride
	if chunks < 4 || s.budget.Cores() == 1 {
		c := s.chunk(0)
		s.worker(0).expand(c, first, min(end, first+s.stride(1<<11)), false)
		if !s.commit(c, false) {
			return nil, c
		}
		return s.chunks[:1], nil
	}
	workers := min(s.budget.Cores(), chunks, 64)
	chunks = min(chunks, 24*workers)
	s.worker(workers - 1)
	for i := range chunks {
		s.chunk(i).done = false
	}
	var lock sync.Mutex
	next, committing := 0, false
	share(workers, chunks, func(worker, i int) {
		lock.Lock()
		defer lock.Unlock()
		if stuck != nil {
			return
		}
		lock.Unlock()
		s.workers[worker].expand(s.chunks[i], first+i*stride, min(end, first+i*stride+stride), true)
		lock.Lock()
		s.chunks[i].done = true
		for !committing && stuck == nil && next < chunks && s.chunks[next].done {
			c := s.chunks[next]
			committing = true
			lock.Unlock()
			fits := s.commit(c, true)
			lock.Lock()
			if committing = false; fits {
				next++
			} else {
				stuck = c
			}
		}
	})
	return s.chunks[:next], stuck
}
