// Package app is the Jeton program: its window and its command line.
package app

import (
	"errors"
	"os"

	"github.com/jeton/jeton/app/internal/cli"
)

const version = "0.1.0"

// Run carries out a command line, without the program's name, and returns the
// exit status.
func Run(args []string) int {
	editor := func([]string) error { return errors.New("this build has no window") }
	return cli.Program{Version: version, Stdout: os.Stdout, Stderr: os.Stderr, Editor: editor}.Run(args)
}
