package table_test

import (
	"fmt"

	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
)

func ExampleTable_CSV() {
	bounds := table.Of(words.Names("Place", "Bound"), [][]string{{"Stock, raw", "3"}, {"=Sum", "1"}})
	fmt.Print(bounds.CSV())
	// Output:
	// Place,Bound
	// "Stock, raw",3
	// '=Sum,1
}
