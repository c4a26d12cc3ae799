package model

import (
	"strings"

	"github.com/jeton/jeton/model/expr"
)

// boxOf returns the box of n that a path such as Line.Busy leads into, and the rest of
// the path. Whether there is such a node shows only when the net is flattened.
func (n *Net) boxOf(path string) (box Node, rest string, ok bool) {
	for i := range len(path) {
		if path[i] != '.' {
			continue
		}
		for _, id := range []ID{n.transitions[path[:i]], n.places[path[:i]]} {
			if box, _ = n.Node(id); box.Box.Subnet != "" {
				return box, path[i+1:], true
			}
		}
	}
	return Node{}, "", false
}

// paths calls visit with each name in the net's expressions that leads into a box.
func (n *Net) paths(visit func(path string, box Node, rest string)) {
	if !n.hierarchical {
		return
	}
	look := func(e *expr.Expr) bool {
		if strings.Contains(e.Name, ".") && n.places[e.Name] == 0 && n.transitions[e.Name] == 0 && n.constants[e.Name] == nil {
			if box, rest, ok := n.boxOf(e.Name); ok {
				visit(e.Name, box, rest)
			}
		}
		return false
	}
	for item := range All[Item](n) {
		item.withExprs(func(e *expr.Expr) *expr.Expr { e.Contains(look); return e })
	}
}
