package expand

import (
	"maps"
	"slices"
	"strings"

	"github.com/jeton/jeton/model"
)

// Alike proposes parts for [Fold] from the names of the nodes: "Idle A" and "start A"
// against "Idle B" and "start B". Of the ways to read the names so, it returns the one
// that covers the most nodes, and nil if none gives parts of two nodes or more.
func Alike(n *model.Net) [][]model.ID {
	type pattern struct {
		before, after string
		place         bool
	}
	var patterns []pattern
	rows := map[pattern]map[string]model.ID{} // by the syllable that fills the gap
	for node := range n.Nodes() {
		pieces := syllables(node.Name)
		for i := 0; i < len(pieces) && len(pieces) > 1; i++ {
			p := pattern{strings.Join(pieces[:i], ""), strings.Join(pieces[i+1:], ""), isPlace(n, node.ID)}
			if rows[p] == nil {
				rows[p], patterns = map[string]model.ID{}, append(patterns, p)
			}
			rows[p][pieces[i]] = node.ID
		}
	}
	type reading struct {
		parts [][]model.ID
		used  map[model.ID]bool
	}
	readings, best := map[string]*reading{}, &reading{}
	for _, p := range patterns {
		tags := slices.Sorted(maps.Keys(rows[p]))
		if len(tags) < 2 {
			continue
		}
		key := strings.Join(tags, "\n")
		if readings[key] == nil {
			readings[key] = &reading{make([][]model.ID, len(tags)), map[model.ID]bool{}}
		}
		r := readings[key]
		if slices.ContainsFunc(tags, func(tag string) bool { return r.used[rows[p][tag]] }) {
			continue
		}
		for i, tag := range tags {
			r.parts[i], r.used[rows[p][tag]] = append(r.parts[i], rows[p][tag]), true
		}
		if len(r.parts[0]) > 1 && len(r.used) > len(best.used) {
			best = r
		}
	}
	slices.SortFunc(best.parts, func(a, b []model.ID) int { return int(a[0] - b[0]) })
	return best.parts
}
