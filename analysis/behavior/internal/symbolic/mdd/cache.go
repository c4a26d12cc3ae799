package mdd

import "github.com/jeton/jeton/analysis/behavior/internal/pages"

// An Op names an operation in the cache.
type Op uint32

const (
	union Op = iota + 1
	intersection
	difference
	// FirstOp and those after it are free for the operations of other packages.
	FirstOp
)

type entry struct {
	op           Op
	a, b, result Node
}

func (f *Forest) slot(op Op, a, b Node) *entry {
	h := (uint64(a)<<32 | uint64(b)) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32 + uint64(op)) * 0xd6e8feb86659fd93
	return &f.cache[h>>32&uint64(len(f.cache)-1)]
}

// Recall returns the result of an operation, if the cache still has it.
func (f *Forest) Recall(op Op, a, b Node) (Node, bool) {
	e := f.slot(op, a, b)
	return e.result, e.op == op && e.a == a && e.b == b
}

// Warm starts to fetch the entry for an operation. Fetches that do not wait for each
// other overlap, so a row of them costs little more than one look-up.
func (f *Forest) Warm(op Op, a, b Node) { f.warmth += f.slot(op, a, b).op }

// Large reports whether the cache has outgrown the processor's, so that warming pays.
func (f *Forest) Large() bool { return len(f.cache) >= 1<<16 }

// Remember puts a result in the cache, and returns it. The cache grows with its use,
// while the pool is less than half full.
func (f *Forest) Remember(op Op, a, b, result Node) Node {
	if f.stored++; f.stored > len(f.cache)/2 {
		f.growCache()
	}
	*f.slot(op, a, b) = entry{op, a, b, result}
	return result
}

func (f *Forest) growCache() {
	old := f.cache
	if f.stored = 0; f.pool.Left()-int64(32*len(old)) < f.pool.Limit/2 || len(old) > 8*len(f.unique) && len(old) >= 1<<20 {
		return
	}
	f.Reserve(16 * len(old))
	f.cache = pages.Allocate[entry](2 * len(old))
	for i, e := range old {
		if i%(1<<16) == 0 {
			f.poll()
		}
		if e.op != 0 {
			*f.slot(e.op, e.a, e.b) = e
		}
	}
	pages.Release(old)
}
