// Package cli is the command line. Each command reads a net, calls the functions
// that the window's panels call, and prints a report for a person or as JSON.
package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
)

// The exit statuses.
const (
	statusRan = iota
	statusBadInput
	statusUsage
	statusUnmet
)

// A failure is an error that carries its exit status. Errors without one come
// from cobra, and so are about usage.
type failure struct {
	status int
	error
}

func (f failure) Unwrap() error { return f.error }

func usageError(p words.Phrase, values ...any) error {
	return failure{statusUsage, words.Errorf(p, values...)}
}

// A Program is what the command line needs from the rest of the application.
type Program struct {
	Version        string
	Stdout, Stderr io.Writer

	// Editor opens the window on these files and returns when it closes.
	Editor func(files []string) error
}

// Run carries out a command line, without the program's name, and returns the
// exit status.
func (p Program) Run(args []string) int {
	lang.Use(askedLanguage(args))
	root := p.root()
	root.SetArgs(append([]string{}, args...))
	command, err := root.ExecuteC()
	if err == nil {
		return statusRan
	}
	f := failure{statusUsage, err}
	errors.As(err, &f)
	fmt.Fprintln(p.Stderr, "jeton:", lang.Show(words.Of(f.error)))
	if f.status == statusUsage {
		lang.Fprintf(p.Stderr, "See '%s --help'.\n", command.CommandPath())
	}
	return f.status
}
