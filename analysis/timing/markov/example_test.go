package markov_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing/markov"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleChain_Steady() {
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
	ctx, n := context.Background(), flat.Compile(drawn)
	chain, err := markov.Build(ctx, n, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	steady, err := chain.Steady(ctx, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	for p, mean := range steady.MeanTokens {
		fmt.Printf("%s %.2f\n", n.Places[p].Name, mean)
	}
	// Output:
	// Up 0.75
	// Down 0.25
}
