package words

import (
	"errors"
	"slices"
	"strings"
)

type complaint struct {
	text   Text
	causes []error
}

func (c *complaint) Error() string   { return c.text.english }
func (c *complaint) Text() Text      { return c.text }
func (c *complaint) Unwrap() []error { return c.causes }

// Errorf is [Say] for an error. As in package fmt, it wraps the value of a %w.
func Errorf(p Phrase, values ...any) error {
	c := &complaint{text: Say(p, values...)}
	fill(p.english(), func(i int, verb string) string {
		if verb == "%w" && i < len(values) {
			if cause, ok := values[i].(error); ok {
				c.causes = append(c.causes, cause)
			}
		}
		return ""
	})
	return c
}

// commonCauses are the errors of the system that users meet most.
var commonCauses = []Phrase{
	"no such file or directory", "permission denied", "is a directory", "not a directory", "file exists",
	"no space left on device", "read-only file system", "file name too long", "unexpected EOF",
}

// Of returns what an error says. An error type makes itself translatable by a
// method Text() Text. Of looks for it through errors that only put words before
// their cause, or join several.
func Of(err error) Text {
	switch e := err.(type) {
	case nil:
		return Text{}
	case interface{ Text() Text }:
		return e.Text()
	case interface{ Unwrap() []error }:
		var lines []Text
		for _, cause := range e.Unwrap() {
			lines = append(lines, Of(cause))
		}
		if all := Join("\n", lines...); all.english == err.Error() {
			return all
		}
	}
	english := err.Error()
	if cause := errors.Unwrap(err); cause != nil {
		if before, ok := strings.CutSuffix(english, cause.Error()); ok {
			return Join("", Plain(before), Of(cause))
		}
	}
	if i := slices.Index(commonCauses, Phrase(english)); i >= 0 {
		return Say(commonCauses[i])
	}
	return Plain(english)
}
