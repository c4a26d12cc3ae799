// Package app is the Jeton program: its window and its command line.
package app

import (
	"os"

	"github.com/jeton/jeton/app/internal/cli"
	"github.com/jeton/jeton/canvas/layout"
)

const version = "0.1.0"

// Run carries out a command line, without the program's name, and returns the
// exit status. It must be the first thing that the program does.
func Run(args []string) int {
	layout.Serve()
	return cli.Program{Version: version, Stdout: os.Stdout, Stderr: os.Stderr, Editor: editor}.Run(args)
}
