// Package samples holds the nets of the gallery. Each is a file in the folder of
// its topic, whose first comment sums it up.
package samples

import (
	"cmp"
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
)

//go:embed */*.jeton
var files embed.FS

// topics gives the folders their order and their headings.
var topics = [][2]string{
	{"basics", "Samples"},
	{"analysis", "Analysis"},
	{"time", "Time and chance"},
	{"colors", "Colored nets"},
	{"composition", "Reductions and subnets"},
	{"controllers", "Controllers"},
}

// opening is the sample that the gallery starts with.
const opening = "four-seasons"

// A Sample is a net of the gallery.
type Sample struct {
	Name    string // of its file, without the extension
	Topic   string
	Summary string
	Net     *model.Net
}

// All returns the samples by topic, and within a topic the smaller first.
func All() []Sample { return slices.Clone(all()) }

// Named returns one sample.
func Named(name string) (Sample, bool) {
	i := slices.IndexFunc(all(), func(s Sample) bool { return s.Name == name })
	if i < 0 {
		return Sample{}, false
	}
	return all()[i], true
}

var all = sync.OnceValue(func() (list []Sample) {
	for _, topic := range topics {
		first := len(list)
		paths, _ := fs.Glob(files, topic[0]+"/*.jeton") // the pattern is well formed
		for _, file := range paths {
			list = append(list, load(file, topic[1]))
		}
		slices.SortStableFunc(list[first:], func(a, b Sample) int { return cmp.Compare(a.rank(), b.rank()) })
	}
	return list
})

func (s Sample) rank() model.ID {
	if s.Name == opening {
		return 0
	}
	return s.Net.Limit()
}

func load(file, topic string) Sample {
	data, _ := files.ReadFile(file) // it was just listed
	read, err := format.Read(file, data)
	if err != nil {
		panic("a built-in sample is damaged: " + err.Error())
	}
	_, comment, _ := strings.Cut(string(data), "# ")
	summary, _, _ := strings.Cut(comment, "\n")
	return Sample{strings.TrimSuffix(path.Base(file), ".jeton"), topic, summary, read.Net}
}
