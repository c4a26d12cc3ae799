package states

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

const awkward = `place p
place "Lock 1"
place "a + b, c"
place "2nd"
place "say \"x\""
place EF
`

func TestMarkingsAreReadAsPeopleTypeThem(t *testing.T) {
	n := flat.Compile(modeltest.Drawn(t, awkward))
	for text, want := range map[string]flat.Marking{
		`2*p + Lock 1`:        {2, 1, 0, 0, 0, 0},
		`2 p, p + 3·"Lock 1"`: {3, 3, 0, 0, 0, 0},
		`2nd + 2*2nd`:         {0, 0, 0, 3, 0, 0},
		`0`:                   {0, 0, 0, 0, 0, 0},
	} {
		if got, err := readMarking(n, text); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		``: "missing", `p +`: "missing", `2*q`: "no place named q", `-1*p`: "whole", `1.5*p`: "whole", `2,5*p`: "missing",
		`1000000000000000000*p + p`: "10^18",
	} {
		if _, err := readMarking(n, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestWhatTheFormsFillInIsReadBack(t *testing.T) {
	n := flat.Compile(modeltest.Drawn(t, awkward))
	rapid.Check(t, func(t *rapid.T) {
		m := flat.Marking(rapid.SliceOfN(rapid.Int64Range(0, 3), 6, 6).Draw(t, "marking"))
		if got, err := readMarking(n, markingText(n, m)); !slices.Equal(got, m) {
			t.Fatalf("%s: got %v, %v", markingText(n, m), got, err)
		}
		places := rapid.SliceOfNDistinct(rapid.IntRange(0, 5), 1, 6, rapid.ID).Draw(t, "places")
		if got, err := readNodes(namesText(n.PlaceNames(places)), placesOf(n)); !slices.Equal(got, places) {
			t.Fatalf("%v: got %v, %v", places, got, err)
		}
	})
}
