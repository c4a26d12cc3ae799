package samples_test

import (
	"fmt"

	"github.com/jeton/jeton/samples"
)

func ExampleNamed() {
	sample, _ := samples.Named("four-seasons")
	places, transitions, _ := sample.Net.Size()
	fmt.Println(sample.Title, places, transitions)
	// Output: Four seasons 4 4
}
