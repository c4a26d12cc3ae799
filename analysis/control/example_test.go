package control_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	checks "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/simulate/control"
)

func Example() {
	net, err := format.Parse(`
input start, stop
output Light
place Dark = 1
place Lit
  sets Light
transition light: Dark -> Lit
  when start
transition douse: Lit -> Dark
  when stop
`)
	if err != nil {
		log.Fatal(err)
	}
	c, err := control.Compile(flat.Compile(net))
	if err != nil {
		log.Fatal(err)
	}
	report := checks.Check(context.Background(), c, analysis.Budget{})
	fmt.Println(report.Settles.Answer)
	fmt.Println(report.Settles.Reason)
	// Output:
	// no
	// With start and stop, the reaction never settles: it repeats light, douse.
}
