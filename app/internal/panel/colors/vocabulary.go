package colors

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jeton/jeton/model"
)

// A vocabulary holds the names that a new declaration should keep clear of.
type vocabulary map[string]bool

// vocabularyOf returns the names of a net's nodes, constants, declarations and colors.
func vocabularyOf(n *model.Net) vocabulary {
	v := vocabulary{}
	for item := range model.All[model.Item](n) {
		switch x := item.(type) {
		case model.Place:
			v[x.Name] = true
		case model.Transition:
			v[x.Name] = true
		case model.Constant:
			v[x.Name] = true
		case model.Declaration:
			for word := range strings.FieldsFuncSeq(x.String(), func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
				v[word] = true
			}
		}
	}
	return v
}

// fresh takes the first of some names that is free, or else the first with a number.
func (v vocabulary) fresh(names ...string) string {
	name := names[max(0, slices.IndexFunc(names, func(name string) bool { return !v[name] }))]
	for i, stem := 2, name; v[name]; i++ {
		name = stem + strconv.Itoa(i)
	}
	v[name] = true
	return name
}

// variable takes a name for a variable of a set: its initial if that is free.
func (v vocabulary) variable(set string) string {
	if first := unicode.ToLower([]rune(cmp.Or(set, "x"))[0]); unicode.IsLetter(first) {
		return v.fresh(string(first), "x", "y", "z")
	}
	return v.fresh("x", "y", "z")
}
