package timing_test

import (
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleChoose() {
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
	n := flat.Compile(drawn)
	method, err := timing.Choose(n)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(method)
	fmt.Println(timing.Periodic.Check(n))
	// Output:
	// Markov chain
	// A periodic regime needs fixed times, and fail has a rate. Use the Markov chain, or simulate.
}
