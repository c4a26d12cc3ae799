package lang

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/jeton/jeton/model/words"
)

func source(t *testing.T) *survey {
	s, err := surveyed()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestNoEnglishBypassesTranslation(t *testing.T) {
	for _, leak := range source(t).leaks {
		t.Error(leak)
	}
}

func TestEveryPhraseIsTranslated(t *testing.T) {
	phrases := source(t).phrases
	for _, p := range slices.Sorted(maps.Keys(phrases)) {
		if french().Phrases[p] == "" && strings.ContainsFunc(verb.ReplaceAllString(string(p), ""), unicode.IsLetter) {
			t.Errorf("%s: no French for %q", phrases[p], string(p))
		}
	}
}

func TestTranslationsKeepEveryValue(t *testing.T) {
	for file, catalog := range catalogs(French) {
		for english, text := range catalog {
			if !maps.Equal(verbs(string(english)), verbs(text)) {
				t.Errorf("%s: %q has other verbs than %q", file, text, string(english))
			}
		}
	}
}

func TestEachTranslationStandsOnceAndIsUsed(t *testing.T) {
	if *only != "" {
		t.Skip("this needs all the packages")
	}
	phrases, seen := source(t).phrases, map[words.Phrase]string{}
	for file, catalog := range catalogs(French) {
		for english := range catalog {
			if phrases[english] == "" {
				t.Errorf("%s: nothing says %q", file, string(english))
			}
			if seen[english] != "" {
				t.Errorf("%s and %s both translate %q", file, seen[english], string(english))
			}
			seen[english] = file
		}
	}
}
