package transform_test

import (
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis/reduce/transform"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleComplement() {
	drawn, err := format.Parse(`
place buffer
  capacity 3
transition put: -> buffer
transition get: buffer ->`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	change, err := transform.Complement(n, nil)
	if err != nil {
		log.Fatal(err)
	}
	changed, err := drawn.Edit(change.Apply)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(format.Text(changed))
	// Output:
	// jeton 1
	//
	// place buffer
	// place "buffer room" = 3
	// transition put: "buffer room" -> buffer
	// transition get: buffer -> "buffer room"
}
