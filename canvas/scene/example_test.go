package scene_test

import (
	"fmt"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/format"
)

func ExampleDraw() {
	n, _ := format.Parse("place Stock = 1\ntransition take: Stock ->\nlayout\n  place Stock at 0,0\n  transition take at 100,0\n")
	drawing := scene.Draw(n)
	for _, shape := range drawing.Scene(scene.Overlay{}).Shapes {
		if shape.Kind == scene.Text {
			fmt.Println(shape.Text)
		}
	}
	fmt.Println(drawing.At(scene.Pt(3, 3), 0).ID == n.PlaceNamed("Stock"))
	// Output:
	// Stock
	// take
	// true
}
