package layout_test

import (
	"fmt"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/model/format"
)

func ExampleComplete() {
	n, _ := format.Parse("place In\nplace Out\ntransition move: In -> Out\n")
	placed := layout.Complete(n)
	in, _ := placed.Position(placed.PlaceNamed("In"))
	out, _ := placed.Position(placed.PlaceNamed("Out"))
	fmt.Println(layout.Unplaced(n), layout.Unplaced(placed), in.X < out.X)
	// Output: true false true
}
