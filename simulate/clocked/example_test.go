package clocked_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/simulate/clocked"
)

func ExampleBatch() {
	drawn, err := format.Parse(`
place Up = 1
transition fail: Up -> Down
  rate 1
transition mend: Down -> Up
  rate 3
`)
	if err != nil {
		log.Fatal(err)
	}
	o := clocked.Options{Until: big.NewRat(1000, 1), Runs: 10, Seed: 1}
	r, err := clocked.Batch(context.Background(), flat.Compile(drawn), o, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Summary())
	fmt.Printf("Up %.2f\n", r.Places[0].Tokens.Mean)
	// Output:
	// 10 runs from time 0 to 1000, with 95% intervals.
	// Up 0.75
}
