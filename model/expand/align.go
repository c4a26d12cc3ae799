package expand

import (
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// align pairs the nodes of several parts. Each row has one node of each part.
func align(n *model.Net, parts [][]model.ID) ([][]model.ID, error) {
	partOf := map[model.ID]int{}
	left := make([][]model.ID, len(parts))
	for i, part := range parts {
		for _, id := range slices.Compact(slices.Sorted(slices.Values(part))) {
			if _, ok := n.Node(id); !ok {
				continue
			}
			if partOf[id] != 0 {
				return nil, words.Errorf("%s is in two parts: leave out what the parts share", n.Describe(id))
			}
			partOf[id], left[i] = i+1, append(left[i], id)
		}
	}
	if len(parts) < 2 || len(left[0]) == 0 {
		return nil, words.Errorf("folding needs at least two parts")
	}
	shapes := shapesOf(n, partOf)
	stem := func(id model.ID) string {
		node, _ := n.Node(id)
		return strings.Join(strings.FieldsFunc(node.Name, unicode.IsDigit), "")
	}
	rows := make([][]model.ID, len(left[0]))
	for i := range rows {
		rows[i] = make([]model.ID, len(parts))
		rows[i][0] = left[0][i]
	}
	for i := 1; i < len(parts); i++ {
		for _, alike := range []func(a, b model.ID) bool{
			func(a, b model.ID) bool { return stem(a) == stem(b) && shapes[a] == shapes[b] },
			func(a, b model.ID) bool { return shapes[a] == shapes[b] },
			func(a, b model.ID) bool { return stem(a) == stem(b) },
			func(_, _ model.ID) bool { return true },
		} {
			for _, row := range rows {
				j := slices.IndexFunc(left[i], func(id model.ID) bool { return isPlace(n, id) == isPlace(n, row[0]) && alike(row[0], id) })
				if row[i] == 0 && j >= 0 {
					row[i] = left[i][j]
					left[i] = slices.Delete(left[i], j, j+1)
				}
			}
		}
		if len(left[i]) > 0 || slices.ContainsFunc(rows, func(row []model.ID) bool { return row[i] == 0 }) {
			return nil, words.Errorf("part %d has not as many places and transitions as part 1", i+1)
		}
	}
	return rows, nil
}

// shapesOf sums up the surroundings of each node of the parts, by color refinement.
func shapesOf(n *model.Net, partOf map[model.ID]int) map[model.ID]uint64 {
	shapes := map[model.ID]uint64{}
	for range 8 {
		next := map[model.ID]uint64{}
		for id, part := range partOf {
			for a := range n.ArcsOf(id) {
				other, h := a.Place+a.Transition-id, fnv.New64a()
				fmt.Fprint(h, a.Kind, a.Weight, partOf[other] == part, shapes[other])
				if partOf[other] == 0 {
					fmt.Fprint(h, " ", other)
				}
				next[id] += h.Sum64()
			}
		}
		shapes = next
	}
	return shapes
}

// split returns what the names of some nodes share at their two ends, and what sets
// each apart.
func split(n *model.Net, nodes []model.ID) (shared string, own []string) {
	pieces := make([][]string, len(nodes))
	for i, id := range nodes {
		node, _ := n.Node(id)
		pieces[i] = syllables(node.Name)
	}
	common := func(at func([]string) string) bool {
		return !slices.ContainsFunc(pieces, func(p []string) bool { return len(p) < 2 || at(p) != at(pieces[0]) })
	}
	first, head, tail := strings.Join(pieces[0], ""), "", ""
	for common(func(p []string) string { return p[0] }) {
		head += pieces[0][0]
		for i, p := range pieces {
			pieces[i] = p[1:]
		}
	}
	for common(func(p []string) string { return p[len(p)-1] }) {
		tail = pieces[0][len(pieces[0])-1] + tail
		for i, p := range pieces {
			pieces[i] = p[:len(p)-1]
		}
	}
	for i, p := range pieces {
		name := strings.TrimSpace(strings.Join(p, ""))
		if name == "" {
			name = strconv.Itoa(i + 1)
		}
		if unicode.IsDigit([]rune(name)[0]) {
			name = "c" + name
		}
		own = append(own, name)
	}
	if shared = strings.Trim(strings.Join(strings.Fields(head+tail), " "), "_-. "); shared == "" {
		shared = first
	}
	return shared, own
}

// syllables cuts a name into runs of letters, runs of digits, and single other signs.
func syllables(name string) (list []string) {
	var last rune
	for _, r := range name {
		if unicode.IsLetter(r) && unicode.IsLetter(last) || unicode.IsDigit(r) && unicode.IsDigit(last) {
			list[len(list)-1] += string(r)
		} else {
			list = append(list, string(r))
		}
		last = r
	}
	return list
}
