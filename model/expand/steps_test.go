package expand_test

import (
	"testing"

	"github.com/jeton/jeton/model/modeltest"
)

func TestAnInfiniteSetKeepsWhatStepsAndClocksAllow(t *testing.T) {
	// Only a visit of the markings finds the end of this counter.
	const counter = "var n: natural\nplace Fuel = 1\nplace Count: natural = 0\ntransition inc: Fuel + Count(n) -> Count(<n+1>)\n"
	const crossed = "place A = 1\nplace B = 1\ntransition t: ?A + B -> C\ntransition u: ?B + A -> D\ntransition v: C + D -> Bad"
	const hidden = "place P = 1\nplace Go = 1\ntransition v: G + !P -> Bad\ntransition t: Go + P -> P + G\n"
	for text, kept := range map[string]bool{
		crossed:               false,
		"event e\n" + crossed: true,
		"event e\ncolor K = 1..3\nvar k: K\nplace A: K = all\ntransition t: A(k) + ?A(succ(k)) -> C\ntransition v: 3*C -> Bad": true,
		"event e\nplace A = 1\ntransition t: ?A + A -> C\ntransition u: ?A + A -> D\ntransition v: C + D -> Bad":               false,
		hidden: false,
		"place P = 1\ntransition t: P -> P\n  duration 3\ntransition v: !P + ?Fuel ->":                     true,
		"place P = 1\n  capacity 1\nplace X = 1\ntransition t: P -> P\n  duration 3\ntransition v: X -> P": true,
	} {
		if _, ok := unfolded(t, modeltest.Drawn(t, counter+text)).TransitionNamed("v"); ok != kept {
			t.Errorf("v is kept: %t, want %t, in\n%s", ok, kept, text)
		}
	}
}
