// Package app is the Jeton program: its window and its command line.
package app

import (
	"github.com/jeton/jeton/app/internal/cli"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/model/words"
)

const version = "0.1.0"

// noWindow is for noeditor.go. It stands here, where the search for missing translations sees it.
//
//lint:ignore U1000 only a build without cgo uses it
const noWindow words.Phrase = "this build has no window, as it was made without cgo. The commands in 'jeton --help' all work"

// Run carries out a command line, without the program's name, and returns the
// exit status. It must be the first thing that the program does.
func Run(args []string) int {
	layout.Serve()
	stdout, stderr, done := streams()
	defer done()
	return cli.Program{Version: version, Stdout: stdout, Stderr: stderr, Editor: editor}.Run(args)
}
