package convert_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing/convert"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleTo() {
	drawn, err := format.Parse(`
place Busy = 1
  delay 3
place Done
  delay 4
transition work: Busy -> Done
transition load: Done -> Busy
`)
	if err != nil {
		log.Fatal(err)
	}
	r, err := convert.To(context.Background(), flat.Compile(drawn), convert.Durations, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	for t := range model.All[model.Transition](r.Net) {
		fmt.Println(t.Name, t.Duration)
	}
	// Output:
	// work 4
	// load 3
}
