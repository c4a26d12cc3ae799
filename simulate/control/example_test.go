package control_test

import (
	"context"
	"fmt"
	"log"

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
  when start & !stop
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
	scenario, err := c.ReadCSV("start,stop\n1,0\n0,0\n0,1\n")
	if err != nil {
		log.Fatal(err)
	}
	result, err := c.Play(context.Background(), scenario, nil)
	fmt.Println(result.Outputs, err)
	// Output: [[true] [true] [false]] <nil>
}
