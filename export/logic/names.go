package logic

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A scope hands out identifiers that differ from each other and from the reserved
// words of a language.
type scope struct {
	ignoreCase bool
	taken      map[string]bool
	own        map[string]string
}

func newScope(l *language) *scope {
	s := &scope{l.ignoreCase, map[string]bool{}, map[string]string{}}
	for word := range strings.FieldsSeq(l.reserved) {
		s.take(word)
	}
	return s
}

// take reserves an identifier, and reports whether it was free.
func (s *scope) take(id string) bool {
	if s.ignoreCase {
		id = strings.ToLower(id)
	}
	free := !s.taken[id]
	s.taken[id] = true
	return free
}

// fresh returns a new identifier that resembles name.
func (s *scope) fresh(name string) string {
	stem := identifier(name)
	id := stem
	for n := 2; !s.take(id); n++ {
		id = fmt.Sprintf("%s_%d", stem, n)
	}
	return id
}

// prefixed is fresh for something that belongs to a named thing. The prefix keeps it
// apart from a template's own words.
func (s *scope) prefixed(prefix, name string) string {
	if id := identifier(prefix + name); strings.HasPrefix(id, prefix) {
		return s.fresh(id)
	}
	return s.fresh(prefix + identifier(name))
}

// all is fresh for several names. Those that can stay as they are get first choice.
func (s *scope) all(names []string, keep func(string) (id string, ok bool)) []string {
	ids := make([]string, len(names))
	for i, name := range names {
		if id, ok := keep(name); ok {
			ids[i] = id
		}
	}
	for i, name := range names {
		if ids[i] == "" {
			ids[i] = s.fresh(name)
		}
	}
	return ids
}

func (s *scope) keep(name string) (string, bool) {
	return name, identifier(name) == name && s.take(name)
}

// word returns the identifier for one of a template's own words, the same each time.
func (s *scope) word(word string) string {
	if s.own[word] == "" {
		s.own[word] = s.fresh(word)
	}
	return s.own[word]
}

var ligatures = strings.NewReplacer("æ", "ae", "Æ", "AE", "œ", "oe", "Œ", "OE", "ß", "ss", "ø", "o", "Ø", "O", "ł", "l", "Ł", "L")

// unaccented drops the accents of a text.
func unaccented(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, ligatures.Replace(norm.NFKD.String(text)))
}

// identifier spells a name so that every target takes it: a letter, then letters,
// digits and single underscores. Letters outside ASCII appear by their code.
func identifier(name string) string {
	const longest = 48
	var b strings.Builder
	for _, r := range unaccented(name) {
		switch {
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			b.WriteByte(' ')
		case r > unicode.MaxASCII:
			fmt.Fprintf(&b, "u%04X", r)
		default:
			b.WriteRune(r)
		}
	}
	id := strings.Join(strings.Fields(b.String()), "_")
	if id == "" {
		return "unnamed"
	} else if id[0] <= '9' {
		id = "n" + id
	}
	return strings.TrimRight(id[:min(len(id), longest)], "_")
}

// comment makes text safe inside a comment: on one line, and with nothing that
// opens or closes one, joins lines, or makes a trigraph.
func (l *language) comment(text string) string {
	if l.asciiOnly {
		text = unaccented(text)
	}
	var b strings.Builder
	last := ' '
	for _, r := range text {
		switch string([]rune{last, r}) {
		case "/*", "*/", "(*", "*)", "??":
			b.WriteByte(' ')
		}
		switch last = r; {
		case r == '\\' || r == '`' || !unicode.IsPrint(r) || l.asciiOnly && r > unicode.MaxASCII:
			fmt.Fprintf(&b, "<U+%04X>", r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
