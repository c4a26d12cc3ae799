package graph_test

import (
	"fmt"

	"github.com/jeton/jeton/canvas/graph"
	"github.com/jeton/jeton/canvas/scene"
)

func ExampleDrawTree() {
	d := graph.DrawTree(graph.Graph{
		Nodes: []graph.Node{{Name: "M0", Text: "Idle"}, {Name: "M1", Text: "Done", Kind: graph.Deadlock}},
		Edges: []graph.Edge{{From: 0, To: 1, Label: "work"}},
	})
	var texts []string
	for _, shape := range d.Scene().Shapes {
		if shape.Kind == scene.Text {
			texts = append(texts, shape.Text)
		}
	}
	fmt.Println(texts)
	// Output: [work M0 Idle M1 deadlock Done]
}
