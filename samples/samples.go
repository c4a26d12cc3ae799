// Package samples holds the nets of the gallery. Each is a file in the folder of
// its topic, whose first comment sums it up. Its title, its summary and its notes are
// phrases, with translations of their own in the folder "samples" of each language.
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
	"github.com/jeton/jeton/model/words"
)

//go:embed */*.jeton
var files embed.FS

// topics gives the folders their order and their headings.
var topics = []struct {
	folder  string
	heading words.Phrase
}{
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
	Name           string // of its file, without the extension
	Topic          words.Phrase
	Title, Summary words.Text
	Net            *model.Net // in English
}

// In returns the net with its title, its notes and the labels of its queries in a
// language. Nodes keep their names.
func (s Sample) In(l *words.Language) *model.Net {
	if l == nil {
		return s.Net
	}
	n, err := s.Net.Edit(func(e *model.Edit) error {
		e.SetName(s.Title.In(l))
		for note := range model.All[model.Note](s.Net) {
			note.Text = say(note.Text).In(l)
			e.Set(note)
		}
		for query := range model.All[model.Query](s.Net) {
			query.Label = say(query.Label).In(l)
			e.Set(query)
		}
		return nil
	})
	if err != nil { // a translation that no net can hold
		return s.Net
	}
	return n
}

// say makes a phrase of a sample's words.
//
//lang:fixed the samples' catalog has a test of its own
func say(english string) words.Text { return words.Say(words.Phrase(english)) }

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
		paths, _ := fs.Glob(files, topic.folder+"/*.jeton") // the pattern is well formed
		for _, file := range paths {
			list = append(list, load(file, topic.heading))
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

func load(file string, topic words.Phrase) Sample {
	data, _ := files.ReadFile(file) // it was just listed
	read, err := format.Read(file, data)
	if err != nil {
		panic("a built-in sample is damaged: " + err.Error())
	}
	_, comment, _ := strings.Cut(string(data), "# ")
	summary, _, _ := strings.Cut(comment, "\n")
	return Sample{strings.TrimSuffix(path.Base(file), ".jeton"), topic, say(read.Net.Name()), say(summary), read.Net}
}
