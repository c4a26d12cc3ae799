package behavior_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleCheck() {
	drawn, err := format.Parse(`
place Idle = 1
transition start: Idle -> Busy
transition retry: Busy -> Idle
transition finish: Busy -> Done`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	r := behavior.Check(context.Background(), n, analysis.Budget{})
	fmt.Println(r.Summary())
	fmt.Println(r.DeadlockFree.Answer, n.TransitionNames(r.DeadlockFree.Witness))
	// Output:
	// 3 markings, 3 firings
	// no [start finish]
}

func ExampleQuery() {
	drawn, err := format.Parse(`
place Idle = 1
transition start: Idle -> Busy
transition retry: Busy -> Idle
transition finish: Busy -> Done`)
	if err != nil {
		log.Fatal(err)
	}
	formula, err := expr.ParseFormula("AF Done = 1")
	if err != nil {
		log.Fatal(err)
	}
	v, err := behavior.Query(context.Background(), flat.Compile(drawn), formula, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.Answer, "-", v.Reason)
	// Output: no - A counterexample: start, retry, again and again.
}
