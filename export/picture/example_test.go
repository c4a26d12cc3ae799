package picture_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/picture"
	"github.com/jeton/jeton/model/format"
)

func ExampleFormat_EncodeNet() {
	drawn, err := format.Parse(`
place Idle = 1
transition start: Idle -> Busy`)
	if err != nil {
		log.Fatal(err)
	}
	tikz, _ := picture.ForPath("figure.tikz")
	code, err := tikz.EncodeNet(scene.Draw(layout.Complete(drawn)), scene.Overlay{}, picture.Options{Palette: picture.BlackAndWhite})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(bytes.Count(code, []byte(`\node[place`)), "places")
	// Output: 2 places
}
