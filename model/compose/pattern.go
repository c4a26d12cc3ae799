package compose

import (
	"embed"
	"slices"
	"strings"
	"sync"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
)

//go:embed patterns/*.jeton
var files embed.FS

// A Pattern is a small net with a layout, to be added by [model.Edit.Insert].
type Pattern struct {
	Name, Summary string
	Net           *model.Net
}

// Patterns returns the built-in patterns, the simpler first.
func Patterns() []Pattern { return slices.Clone(patterns()) }

var patterns = sync.OnceValue(func() (list []Pattern) {
	for _, stem := range []string{"parallel", "rendezvous", "semaphore", "resource", "buffer", "read"} {
		data, _ := files.ReadFile("patterns/" + stem + ".jeton") // a missing file gives a pattern without a name, which a test sees
		n, err := format.Parse(string(data))
		if err != nil {
			panic("a built-in pattern is damaged: " + err.Error())
		}
		_, comment, _ := strings.Cut(string(data), "# ")
		summary, _, _ := strings.Cut(comment, "\n")
		list = append(list, Pattern{n.Name(), summary, n})
	}
	return list
})
