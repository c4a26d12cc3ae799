package periodic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing/periodic"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleRun() {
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
	regime, err := periodic.Run(context.Background(), flat.Compile(drawn), nil, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(regime.Period.RatString(), regime.Frequencies)
	// Output:
	// 7 [1/7 1/7]
}
