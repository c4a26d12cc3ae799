package color_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/format"
)

func ExampleTransition_Match() {
	drawn, err := format.Parse(`
color Cart = {red, blue}
var c: Cart
place Left: Cart = all
place Right: Cart
transition cross: Left(c) -> Right(c)`)
	if err != nil {
		log.Fatal(err)
	}
	s, err := color.Compile(drawn)
	if err != nil {
		log.Fatal(err)
	}
	cross := s.Transitions[0]
	err = cross.Match(context.Background(), color.Search{In: s.Initial()}, func(b color.Binding) bool {
		fmt.Println(cross.Instance(b))
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// cross(c=red)
	// cross(c=blue)
}
