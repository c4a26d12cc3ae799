package shape

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// mostMarkings is as far as the small searches of this package go.
const mostMarkings = 500_000

var errLarge = words.Errorf("the net has too many markings")

// A space holds the markings that a breadth-first search has met.
type space struct {
	net    *flat.Net
	states []state

	// choose, if not nil, picks the enabled transitions to follow. It may overwrite them.
	choose func(enabled []int) []int
}

type state struct {
	packed      string // the marked places, each with its count
	parent, via int    // parent is -1 for the start
	next        []int32
}

// explore calls visit, which must not keep m, on each marking that start leads to,
// until visit returns false or more than limit are met.
func (s *space) explore(ctx context.Context, start flat.Marking, budget analysis.Budget, limit int, visit func(i int, m flat.Marking, enabled []int) bool) error {
	key := pack(nil, start)
	s.states = []state{{packed: string(key), parent: -1}}
	index := map[string]int32{string(key): 0}
	m, next := slices.Clone(start), slices.Clone(start)
	room, reported := budget.Bytes(), time.Now()
	var enabled []int
	for i := 0; i < len(s.states); i++ {
		s.unpack(i, m)
		if enabled = s.net.AppendEnabled(enabled[:0], m); !visit(i, m, enabled) {
			return nil
		}
		if s.choose != nil {
			enabled = s.choose(enabled)
		}
		switch room -= 16 * int64(len(enabled)); {
		case len(s.states) > limit:
			return errLarge
		case room < 0:
			return analysis.ErrMemory
		case i%256 == 0 && time.Since(reported) > 200*time.Millisecond:
			reported = time.Now()
			budget.Report(analysis.Progress{Done: int64(len(s.states)), Unit: "markings"})
		}
		successors := make([]int32, len(enabled))
		for k, t := range enabled {
			copy(next, m)
			if err := errors.Join(ctx.Err(), s.net.Fire(next, t)); err != nil {
				return err
			}
			key = pack(key[:0], next)
			j, met := index[string(key)]
			if !met {
				j, room = int32(len(s.states)), room-2*int64(len(key))-250
				s.states = append(s.states, state{packed: string(key), parent: i, via: t})
				index[s.states[j].packed] = j
			}
			successors[k] = j
		}
		s.states[i].next = successors
	}
	return nil
}

func pack(key []byte, m flat.Marking) []byte {
	for p, k := range m {
		if k > 0 {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(p)), uint64(k))
		}
	}
	return key
}

func (s *space) unpack(i int, m flat.Marking) {
	clear(m)
	for key := []byte(s.states[i].packed); len(key) > 0; {
		p, size := binary.Uvarint(key)
		k, more := binary.Uvarint(key[size:])
		m[p], key = int64(k), key[size+more:]
	}
}

// path returns the shortest firing sequence met that leads to a state, and never nil.
func (s *space) path(i int) []int {
	path := []int{}
	for ; i > 0; i = s.states[i].parent {
		path = append(path, s.states[i].via)
	}
	slices.Reverse(path)
	return path
}
