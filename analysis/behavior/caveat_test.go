package behavior_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/model/modeltest"
)

func TestTheCaveatClaimsOnlyWhatCarriesOver(t *testing.T) {
	for net, want := range map[string]string{
		"transition t: a + !b -> b\n  rate 1":                           "markings out of reach carry over",
		"transition t: a -> b\n  duration 3":                            "Bounds and dead transitions carry over",
		"transition t: a -> b\n  duration 3\ntransition u: !b -> c":     "inhibitor on b misses",
		"input i\ntransition t: a + !c -> c":                            "markings out of reach carry over",
		"input i\ntransition t: a + !c -> c\ntransition u: b + !c -> c": "both test and fill c",
		"input i\ntransition t: a + ?b -> c\ntransition u: b + ?a -> c": "both read and empty b",
	} {
		if got := behavior.Caveat(modeltest.Flat(t, net)); !strings.Contains(got.String(), want) {
			t.Errorf("%s\ngives %q, want %q", net, got, want)
		}
	}
}
