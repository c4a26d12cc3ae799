package project

import "testing"

func TestBadgesSpanTheirNumbersInEitherLanguage(t *testing.T) {
	for want, badges := range map[string][]string{
		"900–1,200":      {"1,200", "900"},
		"0,533–1,25":     {"1,25", "0,533", "1"},
		"2,5–1\u202f200": {"1\u202f200", "2,5"},
		"1/3–0.5":        {"0.5", "1/3"},
	} {
		if got := span(badges); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
