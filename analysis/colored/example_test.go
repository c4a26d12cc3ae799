package colored_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/colored"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/format"
)

func ExampleGrouped() {
	drawn, err := format.Parse(`
color Cart = {red, blue}
var c: Cart
place Left: Cart = all
place Right: Cart
transition cross: Left(c) -> Right(c)`)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	n, err := expand.Flat(ctx, drawn)
	if err != nil {
		log.Fatal(err)
	}
	family := linear.Semiflows(ctx, n, linear.Places, 0, analysis.Budget{})
	for _, g := range colored.Grouped(drawn, n, linear.Places, family.Semiflows) {
		fmt.Printf("%q\n", g.Invariants)
	}
	// Output: ["Left(red) + Right(red) = 1" "Left(blue) + Right(blue) = 1"]
}
