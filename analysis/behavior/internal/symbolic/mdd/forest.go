// Package mdd stores sets of vectors as quasi-reduced multi-valued decision diagrams:
// every path has one node for each level, and equal sets are the same node.
//
// Nodes, the table that keeps them unique and the cache of results are three flat
// arrays without pointers. A node is its offset in the first, so reading it costs one
// miss of the processor's cache. Garbage is marked and swept, and nodes never move.
//
// Operations recurse deeply and do not return errors. They end by a panic that
// [Forest.Try] turns back into one.
package mdd

import (
	"slices"

	"github.com/jeton/jeton/analysis/behavior/internal/pages"
	"github.com/jeton/jeton/model/words"
)

// A Node is a set of vectors, all of one length.
type Node uint32

// The two nodes without edges.
const (
	Empty Node = iota
	One        // the set of the empty vector; as a constraint, no constraint
)

// An Edge leads to what can follow a value. Child is never Empty.
type Edge struct {
	Value uint32
	Child Node
}

// ErrEffort ends an operation that passes [Forest.Allowed].
var ErrEffort = words.Errorf("the effort allowed was spent")

const pollWork = 1 << 13

// A Forest holds nodes. It is for one goroutine at a time.
type Forest struct {
	// Poll is called every millisecond or so. An error ends the operation under way,
	// and the forest is then of no more use.
	Poll func() error
	// Roots shows a collection the nodes that are in use but not kept.
	Roots func(visit func(Node))

	Work        int64 // done so far, roughly in edges visited
	Allowed     int64 // the Work at which operations end; 0 for no limit
	Collections int

	pool     *Pool
	reserved int64
	pollAt   int64

	// A node is a header, of its size and a number that [Forest.List] may give it, and
	// then its edges by rising value.
	arena     []Edge
	next, end int // of the hole being filled
	holes     []hole
	free      int // in all holes
	collectAt int // the value of free that calls for a collection

	unique []uint64 // a hash above a node; open addressing
	nodes  int

	cache  []entry
	stored int // since the cache last grew
	warmth Op  // keeps the compiler from dropping the reads of Warm

	kept  []Node
	stack []Edge
}

type hole struct{ start, end int }

// New returns a forest that takes its memory from pool, until it is closed.
func New(pool *Pool) *Forest {
	const size = 1 << 9
	return &Forest{
		pool: pool, arena: make([]Edge, size), next: 2, end: size, free: size - 2, collectAt: size / 4,
		unique: make([]uint64, size), cache: make([]entry, size),
	}
}

type failure struct{ error }

// Fail ends the operation under way.
func Fail(err error) { panic(failure{err}) }

// Try runs operations, and returns what ended them early.
func (f *Forest) Try(operations func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err, f.stack = cause.error, f.stack[:0]
		default:
			panic(cause)
		}
	}()
	operations()
	return nil
}

// Spend counts work, and may end the operation.
func (f *Forest) Spend(work int) {
	if f.Work += int64(work); f.Work >= f.pollAt {
		f.pause()
	}
}

func (f *Forest) pause() {
	f.pollAt = f.Work + pollWork
	if f.poll(); f.Allowed > 0 && f.Work > f.Allowed {
		Fail(ErrEffort)
	}
}

func (f *Forest) poll() {
	if f.Poll != nil {
		if err := f.Poll(); err != nil {
			Fail(err)
		}
	}
}

// Len returns the number of nodes, garbage included.
func (f *Forest) Len() int { return f.nodes }

// Edges returns those of n by rising value. They must not be changed.
func (f *Forest) Edges(n Node) []Edge { return f.arena[n+1 : n+1+Node(f.arena[n].Value)] }

// Child returns what can follow a value in n. For One, that is One.
func (f *Forest) Child(n Node, value uint32) Node {
	if n <= One {
		return n
	}
	edges := f.Edges(n)
	for len(edges) > 4 {
		if half := len(edges) / 2; edges[half].Value <= value {
			edges = edges[half:]
		} else {
			edges = edges[:half]
		}
	}
	for _, e := range edges {
		if e.Value == value {
			return e.Child
		}
	}
	return Empty
}

// Begin starts a node, which [Forest.Add] fills and [Forest.End] ends. Others may be
// made in between.
func (f *Forest) Begin() int { return len(f.stack) }

// Add adds an edge, unless child is Empty. Values must rise.
func (f *Forest) Add(value uint32, child Node) {
	if child != Empty {
		f.stack = append(f.stack, Edge{value, child})
	}
}

// End returns the node that was started by the call of Begin that returned begin.
func (f *Forest) End(begin int) Node {
	edges := f.stack[begin:]
	if f.stack = f.stack[:begin]; len(edges) == 0 {
		return Empty
	}
	hash, mask := hashOf(edges), uint64(len(f.unique)-1)
	i := hash & mask
	for ; f.unique[i] != 0; i = (i + 1) & mask {
		if slot := f.unique[i]; slot>>32 == hash && slices.Equal(f.Edges(Node(slot)), edges) {
			return Node(slot)
		}
	}
	size := len(edges) + 1
	for f.next+size > f.end {
		f.nextHole()
	}
	n := Node(f.next)
	f.arena[n] = Edge{Value: uint32(len(edges))}
	copy(f.arena[n+1:], edges)
	f.next, f.free = f.next+size, f.free-size
	f.unique[i] = hash<<32 | uint64(n)
	if f.nodes++; f.nodes > len(f.unique)/8*5 {
		f.growUnique()
	}
	return n
}

// hashOf returns 32 bits.
func hashOf(edges []Edge) uint64 {
	var h uint64
	for _, e := range edges {
		h = (h ^ h>>29 ^ uint64(e.Value)<<32 ^ uint64(e.Child)) * 0x9e3779b97f4a7c15
	}
	return (h ^ h>>32) * 0xd6e8feb86659fd93 >> 32
}

func (f *Forest) growUnique() {
	old := f.unique
	f.Reserve(16 * len(old))
	f.unique = pages.Allocate[uint64](2 * len(old))
	for i, slot := range old {
		if i%(1<<16) == 0 {
			f.poll()
		}
		if slot != 0 {
			f.index(slot)
		}
	}
	f.Reserve(-8 * len(old))
	pages.Release(old)
}

func (f *Forest) index(slot uint64) {
	mask := uint64(len(f.unique) - 1)
	i := slot >> 32 & mask
	for f.unique[i] != 0 {
		i = (i + 1) & mask
	}
	f.unique[i] = slot
}

// List returns the nodes under root, level by level from One up to root, and gives
// each its position among them all as its [Forest.Number], until the next call.
func (f *Forest) List(root Node) (levels [][]Node, count int) {
	all := []Node{root}
	f.arena[root].Child = 0
	for start := 0; start < len(all); {
		level := all[start:len(all):len(all)]
		levels, start = append(levels, level), len(all)
		for _, n := range level {
			f.Spend(int(f.arena[n].Value))
			for _, e := range f.Edges(n) {
				if i := f.Number(e.Child); i >= len(all) || all[i] != e.Child {
					f.arena[e.Child].Child, all = Node(len(all)), append(all, e.Child)
				}
			}
		}
	}
	slices.Reverse(levels)
	return levels, len(all)
}

// Number returns the position of a node in the last list. The root has 0.
func (f *Forest) Number(n Node) int { return int(f.arena[n].Child) }
