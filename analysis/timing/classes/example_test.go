package classes_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing/classes"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleBuild() {
	drawn, err := format.Parse(`
place Asked = 1
transition reply: Asked -> Answered
  interval [1,2]
transition timeout: Asked -> Alarm
  interval [5,5]
`)
	if err != nil {
		log.Fatal(err)
	}
	g, err := classes.Build(context.Background(), flat.Compile(drawn), analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Summary)
	fmt.Println(g.QuasiLive.Reason)
	// Output:
	// The net has 2 classes and 1 edge.
	// timeout can never fire.
}
