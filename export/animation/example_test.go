package animation_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/animation"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/simulate"
)

func ExampleRecord() {
	drawn, err := format.Parse(`
place Idle = 1
transition start: Idle -> Busy
transition finish: Busy -> Idle`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	trace, err := simulate.ParseSteps(n, "start finish")
	if err != nil {
		log.Fatal(err)
	}
	film, err := animation.Record(n, trace, nil)
	if err != nil {
		log.Fatal(err)
	}
	file, err := film.GIF(context.Background(), scene.Draw(layout.Complete(drawn)), scene.Light)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d steps as %s\n", film.Len(), file[:6])
	// Output: 2 steps as GIF89a
}
