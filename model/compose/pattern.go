package compose

import (
	"embed"
	"slices"
	"sync"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

//go:embed patterns/*.jeton
var files embed.FS

// A Pattern is a small net with a layout, to be added by [model.Edit.Insert].
type Pattern struct {
	Name, Summary words.Phrase
	Net           *model.Net
}

// Patterns returns the built-in patterns, the simpler first.
func Patterns() []Pattern { return slices.Clone(patterns()) }

var patterns = sync.OnceValue(func() []Pattern {
	return []Pattern{
		{"Parallel Branches Pattern", "Two activities start together, and both must end.", pattern("parallel")},
		{"Rendezvous Pattern", "Two processes wait for each other, then both go on.", pattern("rendezvous")},
		{"Semaphore Pattern", "B waits for a signal from A, but A never waits.", pattern("semaphore")},
		{"Shared Resource Pattern", "Two processes use one resource, never both at once.", pattern("resource")},
		{"Bounded Buffer Pattern", "A store that holds at most three items.", pattern("buffer")},
		{"Read Pattern", "A step needs a token in Flag, and leaves it there.", pattern("read")},
	}
})

func pattern(stem string) *model.Net {
	data, _ := files.ReadFile("patterns/" + stem + ".jeton") // a missing file reads as empty, which is refused
	n, err := format.Parse(string(data))
	if err != nil {
		panic("the built-in pattern " + stem + " is damaged: " + err.Error())
	}
	return n
}
