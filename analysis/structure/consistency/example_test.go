package consistency_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/consistency"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleRepairs() {
	drawn, err := format.Parse(`
transition start: idle -> busy
transition finish: busy -> idle
transition scrap: busy ->`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	result := consistency.Check(context.Background(), n, analysis.Budget{})
	fmt.Println(result.Answer, n.TransitionNames(result.Transitions))
	fmt.Println(consistency.Repairs(context.Background(), n, result, analysis.Budget{})[0].Summary)
	// Output:
	// no [scrap]
	// Add an arc scrap → idle.
}
