package reduce_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/reduce"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleRun() {
	drawn, err := format.Parse(`
place a = 1
transition t1: a -> b
transition t2: b -> c
transition t3: c -> a`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	steps, err := reduce.Run(context.Background(), n, nil, reduce.Default, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range steps {
		fmt.Println(step.Rule, step.Why)
	}
	result, err := reduce.Apply(n, steps)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Net.Size())
	// Output:
	// R1 b only passes tokens from t1 to t2, where nothing else is needed.
	// R1 c only passes tokens from t1+t2 to t3, where nothing else is needed.
	// 1 1 2
}
