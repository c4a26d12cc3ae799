package shape_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/shape"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func ExampleSiphons() {
	drawn, err := format.Parse(`
place idle = 1
transition start: idle -> busy
transition finish: busy -> idle
transition fail: busy -> broken`)
	if err != nil {
		log.Fatal(err)
	}
	n := flat.Compile(drawn)
	siphons, err := shape.Siphons(context.Background(), n, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	for _, siphon := range siphons {
		fmt.Println(n.PlaceNames(siphon), shape.ExplainSiphon(n, siphon))
	}
	// Output: [idle busy] It holds no marked trap, so it may empty.
}
