package modeltest_test

import (
	"fmt"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

func ExampleRandom() {
	nets := modeltest.Random(modeltest.Shape{Places: 4, Transitions: 3, Tokens: 2, Weight: 1})
	drawn, err := format.Parse(nets.Example(1))
	n := flat.Compile(drawn)
	fmt.Println(err, n.Places[0].Name, len(n.Places) <= 4)
	// Output: <nil> p0 true
}
