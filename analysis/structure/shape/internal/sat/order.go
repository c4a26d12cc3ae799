package sat

import (
	"cmp"
	"slices"
)

const none = -1

// An order lists the main variables, those of the latest conflicts first.
type order struct {
	before, after []int
	stamp         []int64 // falls along the list
	first         int
	cursor        int // every variable before it has a value
}

func newOrder(variables int) order {
	o := order{before: make([]int, variables), after: make([]int, variables), stamp: make([]int64, variables), first: none}
	for v := range variables {
		o.push(v)
	}
	o.cursor = o.first
	return o
}

func (o *order) push(v int) {
	o.before[v], o.after[v] = none, o.first
	if o.first != none {
		o.before[o.first], o.stamp[v] = v, o.stamp[o.first]+1
	}
	o.first = v
}

// next returns the first variable that is open, or none.
func (o *order) next(open func(v int) bool) int {
	for o.cursor != none && !open(o.cursor) {
		o.cursor = o.after[o.cursor]
	}
	return o.cursor
}

// free notes that v has lost its value.
func (o *order) free(v int) {
	if v < len(o.stamp) && (o.cursor == none || o.stamp[v] > o.stamp[o.cursor]) {
		o.cursor = v
	}
}

// promote moves the main ones among some variables, which have values, to the front.
// It overwrites the slice.
func (o *order) promote(variables []int) {
	variables = slices.DeleteFunc(variables, func(v int) bool { return v >= len(o.stamp) })
	slices.SortFunc(variables, func(a, b int) int { return cmp.Compare(o.stamp[a], o.stamp[b]) })
	for _, v := range variables {
		if v == o.first {
			continue
		}
		if o.cursor == v {
			o.cursor = o.after[v]
		}
		o.after[o.before[v]] = o.after[v]
		if o.after[v] != none {
			o.before[o.after[v]] = o.before[v]
		}
		o.push(v)
	}
}
