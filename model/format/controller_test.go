package format_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

const stated = `jeton 1
input m, a
event E
output L, "Lamp 2"
never m & a # one hand
exclusive L, "Lamp 2"
place a = 1
  sets L
  known !a
scenario "Press & release"
  inputs m, E -> L, !"Lamp 2"
  # a pause
  inputs -
  inputs 2.5: - -> !L
  inputs 10/3: lost
`

func TestWhatIsStatedOfAControllerIsSavedAsItWasRead(t *testing.T) {
	n := modeltest.Drawn(t, stated)
	for _, f := range []*format.Format{format.Jeton, format.PNML} {
		read, err := format.Parse(string(f.Encode(n)))
		if err != nil {
			t.Fatal(err)
		}
		if got := format.Text(read); got != stated {
			t.Errorf("%s gives\n%s", f.Name, got)
		}
	}
	edited, err := n.Edit(func(e *model.Edit) error {
		e.Rename(n.PlaceNamed("a"), "p")
		e.Insert(n, model.Point{})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for text, count := range map[string]int{"never m & a": 1, "exclusive": 1, "scenario": 1, "known !a": 2} {
		if got := format.Text(edited); strings.Count(got, text) != count {
			t.Errorf("%q should occur %d times in\n%s", text, count, got)
		}
	}
}

func TestWhatIsStatedOfAControllerOutlastsFlattening(t *testing.T) {
	n := modeltest.Drawn(t, stated+"color C = {c}\nplace d: C\nsubnet S\n  place first\n    port in\n  place last\n    port out\nplace b\n  subnet S\n")
	unfolded, err := expand.Flat(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"never m & a", "exclusive L", "inputs 2.5: - -> !L", "known !a"} {
		if got := format.Text(unfolded.Drawn); !strings.Contains(got, text) {
			t.Errorf("%q is missing from\n%s", text, got)
		}
	}
}

func TestAWrongStatementOnAControllerIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"never E":                     "no input named E",
		"place p\n  known L":          "no input named L",
		"exclusive L":                 "two outputs or more",
		"exclusive L, m":              "no output named m",
		"scenario s\nscenario s":      "already taken",
		"scenario s\n  inputs 1+m: m": "must be a number",
		"scenario s\n  inputs -> L":   `an input, an event or "-"`,
	} {
		if _, err := format.Parse("input m\nevent E\noutput L\n" + text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}
