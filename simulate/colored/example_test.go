package colored_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/simulate/colored"
)

func ExampleGame() {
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
	ctx, game := context.Background(), colored.NewGame(s)
	blue := game.Choose(ctx, 0, []string{"blue"}, 1).Bindings[0]
	if err := game.Fire(ctx, colored.Step{Transition: 0, Binding: blue}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(game.Tokens(0), game.Tokens(1))
	fmt.Println(game.Choose(ctx, 0, []string{"blue"}, 1).Why)
	// Output:
	// red blue
	// Left has 0 tokens of color blue, and needs 1.
}
