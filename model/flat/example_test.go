package flat_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func Example() {
	drawn, err := format.Parse("place Orders = 5\ntransition pack: 2*Orders -> Boxes")
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	pack, _ := n.TransitionNamed("pack")
	for m := slices.Clone(n.Initial); n.Enabled(m, pack); {
		if err := n.Fire(m, pack); err != nil {
			log.Fatal(err)
		}
		fmt.Println(m)
	}
	// Output:
	// [3 1]
	// [1 2]
}
