package format_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/model/format"
)

// A file is recognized by its content, and an export says what it loses.
func Example() {
	file, err := format.Read("shop.net", []byte("pl Orders (3)\ntr cut Orders Done?-2 -> Done\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(file.Format.Name, "\n", format.Text(file.Net))

	lola, _ := format.ForPath("shop.lola")
	export, err := lola.Export(context.Background(), file.Net)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(export.Losses)
	// Output:
	// Tina
	// jeton 1
	// place Orders = 3
	// place Done
	// transition cut: Orders + !2*Done -> Done
	// [LoLA cannot hold inhibitor arcs (cut).]
}
