package app_test

import (
	"fmt"

	"github.com/jeton/jeton/app"
)

func ExampleRun() {
	status := app.Run([]string{"info", "../samples/basics/two-locks.jeton", "--json"})
	fmt.Println("status", status)
	// Output:
	// {
	//   "name": "Two locks",
	//   "places": 8,
	//   "transitions": 6,
	//   "arcs": 20,
	//   "tokens": 4
	// }
	// status 0
}
