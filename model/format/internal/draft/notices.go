package draft

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jeton/jeton/model"
)

// Notices collect what a reader assumed or left out, each thing once.
type Notices struct{ warnings, ignored []string }

// listed is how many entries of a list a sentence spells out.
const listed = 8

// Warn adds a sentence, unless there are very many already.
func (n *Notices) Warn(format string, args ...any) {
	const most = 100
	if len(n.warnings) == most {
		n.warnings = append(n.warnings, "There are more such notes than can be listed.")
	}
	if len(n.warnings) > most {
		return
	}
	if sentence := fmt.Sprintf(format, args...); !slices.Contains(n.warnings, sentence) {
		n.warnings = append(n.warnings, sentence)
	}
}

// Ignore names a kind of decoration that was left out.
func (n *Notices) Ignore(what string) {
	if len(n.ignored) <= listed && !slices.Contains(n.ignored, what) {
		n.ignored = append(n.ignored, what)
	}
}

// Sentences returns the warnings, and then the list of decorations.
func (n *Notices) Sentences() []string {
	if n.ignored == nil {
		return n.warnings
	}
	return append(n.warnings, "Left out, as it does not affect firing: "+Abridged(n.ignored)+".")
}

// Abridged joins the first entries of a list.
func Abridged(list []string) string {
	if len(list) > listed {
		return strings.Join(list[:listed], ", ") + " and more"
	}
	return strings.Join(list, ", ")
}

func breaks(r rune) bool { return unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF }

// OneLine makes a text fit to be a name.
func OneLine(text string) string {
	if strings.ContainsFunc(text, breaks) {
		text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || breaks(r) }), " ")
	}
	return strings.TrimSpace(text)
}

func paragraphs(text string) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = OneLine(lines[i])
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// NoteSize estimates the size of a note that is just wide enough for its text.
func NoteSize(text string) model.Point {
	longest, lines := 0, 0
	for line := range strings.Lines(text) {
		longest, lines = max(longest, utf8.RuneCountInString(line)), lines+1
	}
	return model.Point{X: min(7.5*float64(longest)+24, 600), Y: 16 + 18*float64(lines)}
}
