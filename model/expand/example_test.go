package expand_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/format"
)

func ExampleFlat() {
	drawn, err := format.Parse(`
color Cart = {red, blue}
var c: Cart
place Left: Cart = all
place Right: Cart
transition cross: Left(c) -> Right(c)`)
	if err != nil {
		log.Fatal(err)
	}
	n, err := expand.Flat(context.Background(), drawn)
	if err != nil {
		log.Fatal(err)
	}
	for i, p := range n.Places {
		fmt.Println(p.Name, n.Initial[i])
	}
	// Output:
	// Left(red) 1
	// Left(blue) 1
	// Right(red) 0
	// Right(blue) 0
}
