// Package words builds the small phrases that the sentences of verdicts, panels
// and reports have in common.
package words

import (
	"strconv"
	"strings"
)

// Group puts commas between the thousands of a whole number in decimal.
func Group(digits string) string {
	first := len(digits) - len(strings.TrimPrefix(digits, "-"))
	for i := len(digits) - 3; i > first; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Count returns "1 place" or "1,200 places", given the singular.
func Count[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	case strings.HasSuffix(noun, "ry"):
		noun = noun[:len(noun)-1] + "ies"
	default:
		noun += "s"
	}
	return Group(strconv.FormatInt(int64(n), 10)) + " " + noun
}

// List returns "a", "a and b" or "a, b and c". Past five names it ends with "and
// 7 more".
func List(names []string) string {
	const most = 5
	switch last := len(names) - 1; {
	case last < 1:
		return strings.Join(names, "")
	case last < most:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names[:most-1], ", ") + " and " + Group(strconv.Itoa(len(names)-most+1)) + " more"
}

// Sequence returns a firing sequence as "a, b, c", or as "12 firings" if it is
// too long for a sentence.
func Sequence(names []string) string {
	if len(names) > 6 {
		return Count(len(names), "firing")
	}
	return strings.Join(names, ", ")
}

// Sentence makes a sentence of an error's text.
func Sentence(text string) string {
	if text == "" {
		return ""
	}
	if 'a' <= text[0] && text[0] <= 'z' {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}
