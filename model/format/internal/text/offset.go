package text

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/jeton/jeton/model/words"
)

// A mistake has an offset, which [Locate] turns into a line and a column.
type mistake struct {
	offset int
	reason words.Text
}

func (m *mistake) Text() words.Text { return m.reason }
func (m *mistake) Error() string    { return m.Text().String() }

// At puts an error at a byte of the decoded text, for [Locate].
func At(offset int, err error) error { return &mistake{offset, words.Of(err)} }

// Errorf is [At] for a new error.
func Errorf(offset int, phrase words.Phrase, values ...any) error {
	return &mistake{offset, words.Say(phrase, values...)}
}

// ErrEmpty refuses a file that says nothing, which must not open as an empty net.
var ErrEmpty = words.Errorf("the file is empty: it declares no net")

// Locate turns an error of [At] into an [*Error] within content. It returns any
// other error as it is.
func Locate(content string, err error) error {
	var m *mistake
	if !errors.As(err, &m) {
		return err
	}
	before := content[:min(m.offset, len(content))]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return &Error{Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(line) + 1, Reason: m.reason}
}
