// Jeton is a Petri net editor that checks the net while you draw it.
package main

import (
	"os"

	"github.com/jeton/jeton/app"
)

func main() { os.Exit(app.Run(os.Args[1:])) }
