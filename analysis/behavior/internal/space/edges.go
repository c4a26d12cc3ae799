package space

import (
	"cmp"
	"context"
	"slices"
)

// A Direction says whether to follow edges or to go against them.
type Direction bool

// The directions.
const (
	Forward  Direction = false
	Backward Direction = true
)

// An Edge is a firing, seen from the marking Near that it was asked for. Only the
// firings of expanded markings are edges.
type Edge struct {
	Near, Far  uint32
	Transition int32
}

func (s *Space) prepare(d Direction) {
	if d == Backward && s.backward == nil {
		s.backward = backwardRule(s.net, s.rule.layout, s.Bounds)
	}
}

// edges appends the edges of some markings, but for those whose far end is in skip.
// The direction must be prepared.
func (w *worker) edges(list []Edge, d Direction, markings []uint32, skip Set) []Edge {
	b := &w.scratch
	for _, i := range markings {
		b.sink += w.words[int(i)*w.width]
	}
	for len(markings) > 0 {
		b.truncate(0, 0)
		kept := len(list)
		for ; len(markings) > 0 && len(b.hashes) < warmed; markings = markings[1:] {
			var transitions []int32
			switch m := w.at(int(markings[0])); {
			case d == Backward:
				transitions = w.backward.ready(w.second, m)
				w.backward.fire(b, m, transitions)
			case int(markings[0]) < w.Expanded:
				transitions = w.enabled(m)
				w.rule.fire(b, m, transitions)
			}
			for _, t := range transitions {
				list = append(list, Edge{Near: markings[0], Transition: t})
			}
		}
		b.sink += w.warm(b.hashes)
		for i, e := range list[kept:] {
			m := b.words[i*w.width:][:w.width]
			far, _ := w.find(m, b.hashes[i])
			if far < 0 || skip != nil && skip.Has(far) {
				continue
			}
			if d == Backward && (far >= w.Expanded || w.net.Prioritized() && !slices.Contains(w.enabled(m), e.Transition)) {
				continue
			}
			e.Far = uint32(far)
			list[kept] = e
			kept++
		}
		list = list[:kept]
	}
	return list
}

// EdgesOf returns the edges of marking i, in the order of their transitions.
func (s *Space) EdgesOf(d Direction, i int) []Edge {
	s.prepare(d)
	list := s.worker(0).edges(nil, d, []uint32{uint32(i)}, nil)
	slices.SortFunc(list, func(a, b Edge) int { return cmp.Compare(a.Transition, b.Transition) })
	return list
}

// A Search walks breadth first from the markings in its queue, with all workers
// and yet in one fixed order.
type Search struct {
	Direction Direction
	Queue     []uint32
	// Skip, if not nil, has markings whose incoming edges Visit need not see. Visit
	// may add to it, but can still be shown a few edges to what it has added.
	Skip Set
	// Visit is shown the edges, a run at a time, and may append to Queue. It
	// returns whether to go on.
	Visit func([]Edge) bool
}

// Run carries out a search until its queue is used up, Visit declines or ctx ends.
func (s *Space) Run(ctx context.Context, search *Search) error {
	s.prepare(search.Direction)
	stride := s.stride(1 << 13)
	for head, rounds := 0, 1; head < len(search.Queue); rounds++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		todo := search.Queue[head:]
		todo = todo[:min(len(todo), 32*stride)]
		chunks := (len(todo) + stride - 1) / stride
		workers := min(s.budget.Cores(), (chunks+1)/2)
		s.worker(workers - 1)
		s.chunk(chunks - 1)
		find := func(worker, i int) {
			c := s.chunks[i]
			c.found = s.workers[worker].edges(c.found[:0], search.Direction, todo[i*stride:min(len(todo), i*stride+stride)], search.Skip)
		}
		if workers > 1 {
			share(workers, chunks, find)
		}
		for i := range chunks {
			if workers == 1 {
				find(0, i)
			}
			if !search.Visit(s.chunks[i].found) {
				return nil
			}
		}
		if head += len(todo); chunks > 1 || rounds%64 == 0 {
			s.progress(head, s.count, "markings")
		}
	}
	return nil
}

// Close adds to seen the markings in queue and all that they reach without passing
// one that seen has. It returns the queue with those appended. If most is the
// number that there can be, it saves the last look-ups.
func (s *Space) Close(ctx context.Context, d Direction, queue []uint32, seen Set, most int) ([]uint32, error) {
	for _, i := range queue {
		seen.Add(int(i))
	}
	search := &Search{Direction: d, Queue: queue, Skip: seen}
	search.Visit = func(edges []Edge) bool {
		for _, e := range edges {
			if !seen.Has(int(e.Far)) {
				seen.Add(int(e.Far))
				search.Queue = append(search.Queue, e.Far)
			}
		}
		return len(search.Queue) < most
	}
	err := s.Run(ctx, search)
	return search.Queue, err
}

// NewQueue returns an empty queue with room for every marking.
func (s *Space) NewQueue() []uint32 { return allocate[uint32](s.count)[:0] }
