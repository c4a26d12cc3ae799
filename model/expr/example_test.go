package expr_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/jeton/jeton/model/expr"
)

func Example() {
	e, err := expr.Parse("(N+1) / 6")
	if err != nil {
		log.Fatal(err)
	}
	v, err := e.Eval(func(name string) (*big.Rat, error) { return big.NewRat(3, 1), nil })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e, "=", v)
	// Output: (N + 1)/6 = 2/3
}
