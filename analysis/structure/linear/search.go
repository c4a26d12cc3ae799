package linear

import (
	"encoding/binary"
	"slices"

	"github.com/jeton/jeton/analysis/internal/exact"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// The searches here are small ones, to back an algebraic answer with a sequence.
const (
	searchWork = 50_000_000
	maxFirings = 100_000
)

var errTooLong = words.Errorf("the sequence would have more than 100,000 firings")

func appendKey(key []byte, counts []int64) []byte {
	for _, count := range counts {
		key = binary.AppendUvarint(key, uint64(count))
	}
	return key
}

// keyEntries is the memory of a remembered key, in the units of exact.Meter.Hold.
func keyEntries(key []byte) int { return 2 + len(key)/64 }

// explore visits the reachable markings breadth first until found says so, and
// returns a shortest way to that marking, or nil if it has seen them all.
func explore(m exact.Meter, n *flat.Net, found func(flat.Marking) (bool, error)) ([]int, error) {
	type state struct {
		key        string
		parent, by int
	}
	key := appendKey(nil, n.Initial)
	states := []state{{key: string(key)}}
	seen := map[string]bool{states[0].key: true}
	marking, next := slices.Clone(n.Initial), slices.Clone(n.Initial)
	var enabled []int
	for i := 0; i < len(states); i++ {
		key = append(key[:0], states[i].key...)
		for p, rest := 0, key; p < len(marking); p++ {
			tokens, size := binary.Uvarint(rest)
			marking[p], rest = int64(tokens), rest[size:]
		}
		if ok, err := found(marking); err != nil {
			return nil, err
		} else if ok {
			way := []int{}
			for ; i > 0; i = states[i].parent {
				way = append(way, states[i].by)
			}
			slices.Reverse(way)
			return way, nil
		}
		enabled = n.AppendEnabled(enabled[:0], marking)
		for _, t := range enabled {
			copy(next, marking)
			if err := n.Fire(next, t); err != nil {
				return nil, err
			}
			if key = appendKey(key[:0], next); !seen[string(key)] {
				states = append(states, state{string(key), i, t})
				seen[states[len(states)-1].key] = true
			}
			if err := m.Spend(40 + len(next)/4); err != nil {
				return nil, err
			}
		}
		if err := m.Hold(len(states) * keyEntries(key)); err != nil {
			return nil, err
		}
		if err := m.Spend(len(n.Transitions) / 2); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// schedule returns a sequence that can fire from a marking and has each transition
// as often as the nonnegative counts say, or nil if there is none.
func schedule(m exact.Meter, n *flat.Net, from flat.Marking, counts exact.Vector) ([]int, error) {
	left, total := make([]int64, len(counts)), 0
	for i, e := range counts {
		if e.Value.Cmp(exact.Of(int64(maxFirings-total))) > 0 {
			return nil, errTooLong
		}
		left[i], _ = e.Value.Int64()
		total += int(left[i])
	}
	marking, failed := slices.Clone(from), map[string]bool{} // by what is left, which fixes the marking
	var key []byte
	path := []int{} // indices into counts
	for next := 0; len(path) < total; {
		if err := m.Spend(10 + len(counts)); err != nil {
			return nil, err
		}
		if next == 0 && len(failed) > 0 {
			if key = appendKey(key[:0], left); failed[string(key)] {
				next = len(counts)
			}
		}
		for next < len(counts) && (left[next] == 0 || !n.Enabled(marking, counts[next].Index)) {
			next++
		}
		if next < len(counts) {
			if err := n.Fire(marking, counts[next].Index); err != nil {
				return nil, err
			}
			left[next]--
			path, next = append(path, next), 0
			continue
		}
		if len(path) == 0 {
			return nil, nil
		}
		key = appendKey(key[:0], left)
		failed[string(key)] = true
		if err := m.Hold(len(failed) * keyEntries(key)); err != nil {
			return nil, err
		}
		last := path[len(path)-1]
		for _, e := range n.Transitions[counts[last].Index].Effects {
			marking[e.Place] -= e.Delta
		}
		left[last]++
		path, next = path[:len(path)-1], last+1
	}
	for i, k := range path {
		path[i] = counts[k].Index
	}
	return path, nil
}
