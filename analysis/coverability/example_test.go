package coverability_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/coverability"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleMinimalSet() {
	drawn, err := format.Parse(`
place Open = 1
transition order: Open -> Open + Orders
transition close: Open -> Closed`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	set := coverability.MinimalSet(context.Background(), n, analysis.Budget{})
	for _, m := range set.Markings {
		fmt.Println(m.Text(n))
	}
	fmt.Println(set.Bounded.Reason)
	// Output:
	// Open + ω·Orders
	// ω·Orders + Closed
	// Repeating order fills Orders without limit.
}
