package words_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/model/words"
)

var french = &words.Language{Thousands: " ", Point: ",", ZeroIsSingular: true, Phrases: map[words.Phrase]string{
	"%s holds %s": "%s contient %s", "%s token": "%s jeton", "%s tokens": "%s jetons", "%s and %s": "%s et %s",
	"%s's rate is %g": "le taux %.1[2]f est celui de %[1]s", "open": "ouvert", "open##verb": "ouvrir", "%s and %s more": "%s et %s autres",
	"cannot read: %w": "lecture impossible : %w", "no such file or directory": "fichier introuvable", "it is %q": "il est %q",
}}

func Example() {
	text := words.Sentence(words.Say("%s holds %s", "stock", words.Count(1200, "token")))
	fmt.Println(text)
	fmt.Println(text.In(&words.Language{Thousands: " ", Phrases: map[words.Phrase]string{"%s holds %s": "%s contient %s", "%s tokens": "%s jetons"}}))
	// Output:
	// stock holds 1,200 tokens.
	// stock contient 1 200 jetons.
}

func TestTextsReadInBothLanguages(t *testing.T) {
	_, missing := os.Open("/nowhere/a.jeton")
	for _, c := range []struct {
		text            words.Text
		english, french string
	}{
		{words.Count(0, "token"), "0 tokens", "0 jeton"},
		{words.Count(1, "token"), "1 token", "1 jeton"},
		{words.Number(-1234567), "-1,234,567", "-1 234 567"},
		{words.Decimal("1,200.5"), "1,200.5", "1 200,5"},
		{words.Say("%s holds %s", "open", "100%s"), "open holds 100%s", "open contient 100%s"},
		{words.Say("it is %q", words.Phrase("open")), `it is "open"`, `il est "ouvert"`},
		{words.Capital(words.Say("open##verb")), "Open", "Ouvrir"},
		{words.Sentence(words.Say("%s's rate is %g", "t1", 2.5)), "t1's rate is 2.5.", "Le taux 2,5 est celui de t1."},
		{words.Say("95% sure, 5%% not"), "95% sure, 5% not", "95% sure, 5% not"},
		{words.Plural(1, "one left", "%d left", 1), "one left", "one left"},
		{words.List([]string{"a", "b", "c"}), "a, b and c", "a, b et c"},
		{words.List([]string{"a", "b", "c", "d", "e", "f"}), "a, b, c, d and 2 more", "a, b, c, d et 2 autres"},
		{words.Sentence(words.Join(", ", words.Text{}, words.Text{})), "", ""},
		{words.Of(fmt.Errorf("x:3: %w", words.Errorf("cannot read: %w", missing))),
			"x:3: cannot read: open /nowhere/a.jeton: no such file or directory", "x:3: lecture impossible : open /nowhere/a.jeton: fichier introuvable"},
		{words.Of(errors.Join(words.Errorf("open"), errors.New("open"))), "open\nopen", "ouvert\nopen"},
	} {
		if c.text.String() != c.english || c.text.In(nil) != c.english || c.text.In(french) != c.french {
			t.Errorf("got %q and %q, want %q and %q", c.text, c.text.In(french), c.english, c.french)
		}
	}
}

func TestErrorfWrapsOnlyWhatItIsToldTo(t *testing.T) {
	if !errors.Is(words.Errorf("%s: %w", "a", fs.ErrExist), fs.ErrExist) || errors.Is(words.Errorf("%v", fs.ErrExist), fs.ErrExist) {
		t.Error("only %w should wrap")
	}
}

func TestEnglishIsWhatFmtWouldPrint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		verbs := []string{"%s", "%q", "%v", "%.3s", "%-6s"}
		name, number := rapid.String().Draw(t, "name"), rapid.Int().Draw(t, "number")
		filler := rapid.StringMatching(`([a-z \[\]é]|%%){0,5}`)
		pattern := filler.Draw(t, "before") + rapid.SampledFrom(verbs).Draw(t, "verb") + filler.Draw(t, "between") + "%+04d" + filler.Draw(t, "after") + "%[1]s"
		if got, want := words.Say(words.Phrase(pattern), name, number).String(), fmt.Sprintf(pattern, name, number); got != want {
			t.Fatalf("%q gives %q, want %q", pattern, got, want)
		}
	})
}
