package linear_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleSemiflows() {
	drawn, err := format.Parse(`
place free = 3
transition read: free -> reading
transition done: reading -> free
transition write: 3*free -> writing
transition commit: writing -> 3*free`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	family := linear.Semiflows(context.Background(), n, linear.Places, 0, analysis.Budget{})
	fmt.Println(family.Summary)
	for _, y := range family.Semiflows {
		fmt.Println(linear.Places.Equation(n, y))
	}
	// Output:
	// 1 minimal P-semiflow. Every place is covered.
	// M(free) + M(reading) + 3·M(writing) = 3
}
