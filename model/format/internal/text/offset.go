package text

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// A mistake has an offset, which [Locate] turns into a line and a column.
type mistake struct {
	offset int
	reason string
}

func (m *mistake) Error() string { return m.reason }

// Errorf returns an error at a byte of the decoded text, for [Locate].
func Errorf(offset int, format string, args ...any) error {
	return &mistake{offset, fmt.Sprintf(format, args...)}
}

// Locate turns an error of [Errorf] into an [*Error] within content. It returns any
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
