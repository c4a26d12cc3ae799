package space

import "github.com/jeton/jeton/model/flat"

const (
	tableSize  = 256
	mostTables = 64 // more would crowd the cache, and cost more than testing candidates
)

// A table runs at once all the tests that 64 transitions make of some neighboring
// fields: for each value of those, it has the transitions that pass.
type table struct {
	word, row int // of the marking, and of the set of transitions
	shift     uint8
	mask      uint64
	pass      *[tableSize]uint64 // the last entry also stands for larger values
}

// newTables takes the tests of each transition. It fails if they need too many
// tables, or tell large numbers apart.
func newTables(l *layout, tests [][]flat.Test) (tables []table, ok bool) {
	groups := make([]field, len(l.fields)) // by place: the bits that index its tables
	for first, end := 0, 0; first < len(groups); first = end {
		group := l.fields[first]
		for end = first + 1; end < len(groups) && l.fields[end].word == group.word && group.width+l.fields[end].width <= 8; end++ {
			group.width += l.fields[end].width
		}
		for p := first; p < end; p++ {
			groups[p] = group
		}
	}
	type key struct {
		field
		row int
	}
	numbers := map[key]int{}
	for t, list := range tests {
		for _, test := range list {
			f, group := l.fields[test.Place], groups[test.Place]
			if f.width > 8 && (test.Min >= tableSize || test.Max >= tableSize-1 && test.Max < f.most()) {
				return nil, false
			}
			number, known := numbers[key{group, t >> 6}]
			if !known {
				if number = len(tables); number == mostTables {
					return nil, false
				}
				numbers[key{group, t >> 6}] = number
				tables = append(tables, table{int(group.word), t >> 6, group.shift, uint64(group.most()), new([tableSize]uint64)})
				for v := range tableSize {
					tables[number].pass[v] = ^uint64(0)
				}
			}
			for v := range min(group.most()+1, tableSize) {
				if tokens := v >> (f.shift - group.shift) & f.most(); tokens < test.Min || tokens > test.Max {
					tables[number].pass[v] &^= 1 << (t & 63)
				}
			}
		}
	}
	return tables, true
}

func (t *table) passing(m []uint64) uint64 {
	return t.pass[min(m[t.word]>>(t.shift&63)&t.mask, tableSize-1)]
}
