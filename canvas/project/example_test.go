package project_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/canvas/project"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/format"
)

func ExampleTop() {
	drawn, err := format.Parse(`
color Cart = {red, blue}
var c: Cart
place Left: Cart = all
place Right: Cart
transition cross: Left(c) -> Right(c)`)
	if err != nil {
		log.Fatal(err)
	}
	n, err := expand.Flat(context.Background(), drawn)
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range project.Top(drawn, n).PartsOf(drawn.PlaceNamed("Left")) {
		node, _ := n.Drawn.Node(part)
		fmt.Println(node.Name)
	}
	// Output:
	// Left(red)
	// Left(blue)
}
