package lang

import (
	"encoding/json"
	"io/fs"
	"strings"
	"sync"

	"github.com/jeton/jeton/assets"
	"github.com/jeton/jeton/model/words"
)

// unbroken keeps French punctuation on the line of its word, and numbers whole, so that
// catalogs can be typed with ordinary spaces.
var unbroken = strings.NewReplacer(" :", "\u00a0:", " ;", "\u00a0;", " ?", "\u00a0?", " !", "\u00a0!", "« ", "«\u00a0", " »", "\u00a0»",
	" 000", "\u202f000", "95 %", "95\u00a0%", "'", "’")

var french = sync.OnceValue(func() *words.Language {
	l := &words.Language{Phrases: map[words.Phrase]string{}, Thousands: "\u202f", Point: ",", ZeroIsSingular: true}
	for _, folder := range []Code{French + "/samples", French} {
		for _, catalog := range catalogs(folder) {
			for english, text := range catalog {
				l.Phrases[english] = unbroken.Replace(text)
			}
		}
	}
	return l
})

// catalogs returns the translations into a language, by file.
func catalogs(c Code) map[string]map[words.Phrase]string {
	all := map[string]map[words.Phrase]string{}
	names, _ := fs.Glob(assets.Translations(), string(c)+"/*.json")
	for _, name := range names {
		data, _ := fs.ReadFile(assets.Translations(), name)
		var catalog map[words.Phrase]string
		if err := json.Unmarshal(data, &catalog); err != nil {
			panic(name + ": " + err.Error()) // built in, and read by a test
		}
		all[name] = catalog
	}
	return all
}
