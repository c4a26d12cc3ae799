package report_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/export/report"
	"github.com/jeton/jeton/model/format"
)

func ExampleBuild() {
	drawn, err := format.Parse(`
place Open = 1
transition order: Open -> Open + Orders
transition close: Open -> Closed`)
	if err != nil {
		log.Fatal(err)
	}
	r := report.Build(context.Background(), layout.Complete(drawn), report.Options{Title: "Shop"})
	page, err := r.HTML()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(bytes.Contains(page, []byte("<h3>Coverability tree</h3>")), len(r.Cut))
	// Output: true 0
}
