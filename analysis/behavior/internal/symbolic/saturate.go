package symbolic

import "github.com/jeton/jeton/analysis/behavior/internal/symbolic/mdd"

// anywhere is the constraint that all markings meet.
const anywhere = mdd.One

// The operations in the cache. Those of a link follow, three for each.
const (
	opSuccessors mdd.Op = mdd.FirstOp + iota // and the next, for predecessors
	_
	opLinks
)

func (l *link) opFire() mdd.Op    { return opLinks + 3*mdd.Op(l.id) }
func (l *link) opImage() mdd.Op   { return l.opFire() + 1 }
func (l *link) opWithout() mdd.Op { return l.opFire() + 2 }

// fire applies l to a set of level k, and saturates the result: it adds all that the
// events up to level k lead to. All of this stays within a constraint (Zhao and
// Ciardo). Without one, the set must be saturated itself, unless l is s.fresh.
func (s *Space) fire(k int, l *link, within, set mdd.Node) mdd.Node {
	if l.level == 0 && (within == set || within == anywhere && l != s.fresh) {
		return set
	}
	f := s.forest
	if n, ok := f.Recall(l.opFire(), within, set); ok {
		return n
	}
	f.Tidy()
	at, edges := &s.levels[k], f.Edges(set)
	f.Spend(4 + len(edges))
	switch {
	case l.level < k && within == anywhere:
		for i := 0; len(edges) > 3 && f.Large() && i < len(edges); i++ {
			f.Warm(l.opFire(), anywhere, edges[i].Child)
		}
		var last, fired mdd.Node // neighbors often have the same child
		for _, e := range edges {
			if e.Child != last {
				last, fired = e.Child, s.fire(k-1, l, anywhere, e.Child)
			}
			at.add(f, e.Value, fired)
		}
	case l.level == k && l.choice != nil:
		for _, e := range edges {
			for _, m := range s.branches(l, e.Value) {
				if room := f.Child(within, m.to); room != mdd.Empty {
					at.add(f, m.to, s.fire(k-1, m.next, room, e.Child))
				}
			}
		}
	default:
		for _, e := range edges {
			if next := s.step(k, l, e.Value); next.next != nil {
				if room := f.Child(within, next.to); room != mdd.Empty {
					at.add(f, next.to, s.fire(k-1, next.next, room, e.Child))
				}
			}
		}
	}
	if len(at.present) > 0 && len(at.events[l.way]) > 0 {
		s.saturate(k, l.way, within)
	}
	return f.Remember(l.opFire(), within, set, at.finish(f))
}

// saturate fires the events of level k in the node under construction, until they
// add nothing.
func (s *Space) saturate(k int, w way, within mdd.Node) {
	f, at := s.forest, &s.levels[k]
	at.queue, at.head = at.queue[:0], 0
	for _, value := range at.present {
		at.enqueue(value)
	}
	for at.head < len(at.queue) {
		from := at.dequeue()
		moves := s.mergedMoves(k, w, from)
		f.Spend(1 + len(moves))
		for i := 0; len(moves) > 1 && within == anywhere && f.Large() && i < len(moves); i++ {
			f.Warm(moves[i].next.opFire(), anywhere, at.children[from])
		}
		for _, m := range moves {
			room := f.Child(within, m.to)
			if room != mdd.Empty && room != at.children[m.to] && at.add(f, m.to, s.fire(k-1, m.next, room, at.children[from])) {
				at.enqueue(m.to)
			}
		}
	}
}

// image applies l once to a set of level k, within a constraint.
func (s *Space) image(k int, l *link, within, set mdd.Node) mdd.Node {
	f := s.forest
	if l.level == 0 && within == anywhere {
		return set
	} else if l.level == 0 {
		return f.Intersection(within, set)
	}
	if n, ok := f.Recall(l.opImage(), within, set); ok {
		return n
	}
	at, edges := &s.levels[k], f.Edges(set)
	f.Spend(4 + len(edges))
	for _, e := range edges {
		if l.level == k && l.choice != nil {
			for _, m := range s.branches(l, e.Value) {
				if room := f.Child(within, m.to); room != mdd.Empty {
					at.add(f, m.to, s.image(k-1, m.next, room, e.Child))
				}
			}
		} else if next := s.step(k, l, e.Value); next.next != nil {
			if room := f.Child(within, next.to); room != mdd.Empty {
				at.add(f, next.to, s.image(k-1, next.next, room, e.Child))
			}
		}
	}
	return f.Remember(l.opImage(), within, set, at.finish(f))
}

// neighbors returns what one event up to level k makes of a set, within a constraint.
func (s *Space) neighbors(k int, w way, within, set mdd.Node) mdd.Node {
	if k == 0 || set == mdd.Empty || within == mdd.Empty {
		return mdd.Empty
	}
	f, at, op := s.forest, &s.levels[k], opSuccessors+mdd.Op(w)
	if n, ok := f.Recall(op, within, set); ok {
		return n
	}
	f.Tidy()
	for _, e := range f.Edges(set) {
		at.add(f, e.Value, s.neighbors(k-1, w, f.Child(within, e.Value), e.Child))
		moves := s.mergedMoves(k, w, e.Value)
		f.Spend(2 + len(moves))
		for _, m := range moves {
			if room := f.Child(within, m.to); room != mdd.Empty && room != at.children[m.to] {
				at.add(f, m.to, s.image(k-1, m.next, room, e.Child))
			}
		}
	}
	return f.Remember(op, within, set, at.finish(f))
}

// without returns the part of a set of level k that fails a probing link.
func (s *Space) without(k int, l *link, set mdd.Node) mdd.Node {
	if l == nil {
		return set
	} else if l.level == 0 || set == mdd.Empty {
		return mdd.Empty
	}
	f := s.forest
	if n, ok := f.Recall(l.opWithout(), set, set); ok {
		return n
	}
	begin, edges := f.Begin(), f.Edges(set)
	f.Spend(4 + len(edges))
	for _, e := range edges {
		f.Add(e.Value, s.without(k-1, s.step(k, l, e.Value).next, e.Child))
	}
	return f.Remember(l.opWithout(), set, set, f.End(begin))
}
