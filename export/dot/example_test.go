package dot_test

import (
	"fmt"

	"github.com/jeton/jeton/canvas/graph"
	"github.com/jeton/jeton/export/dot"
)

func ExampleEncode() {
	g := graph.Graph{
		Nodes: []graph.Node{{Name: "M0", Text: "Idle"}, {Name: "M1", Text: "Busy"}},
		Edges: []graph.Edge{{From: 0, To: 1, Label: `say "go"`}},
	}
	fmt.Printf("%s", dot.Encode("shop", g))
	// Output:
	// digraph "shop" {
	// 	node [shape=box, style=rounded];
	// 	n0 [label="M0\nIdle"];
	// 	n1 [label="M1\nBusy"];
	// 	n0 -> n1 [label="say \"go\""];
	// }
}
