package coverability

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

// doubler moves its tokens back and forth, and gains one each round. No loop
// repeats, as every round is longer than the last.
const doubler = `
place Left = 1
place a = 1
transition right: ?Left + a -> b
transition turn: Left + !a -> Right + b
transition left: ?Right + b -> a
transition back: Right + !b -> Left
`

func TestMinimalSets(t *testing.T) {
	for _, c := range []struct{ name, net, want, doubt string }{
		{"an empty net", "jeton 1", "empty", ""},
		{"a source", "transition t: -> p", "ω·p", ""},
		{"an inhibitor bounds its place", "transition t: !3*p -> p", "3·p", ""},
		{"a capacity bounds what grows along", "place p\n  capacity 2\ntransition t: -> p + q", "2·p + 2·q", ""},
		{"a priority bounds a place", "transition t: -> p\ntransition u: 2*p ->\npriority u > t", "2·p", ""},
		{"a loop that trips its own inhibitor",
			"place a = 1\nplace p = 1\ntransition t: a + p -> b\ntransition u: b + !p -> a + 2*p", "a + 2·p | p + b", ""},
		{"a loop that wakes a higher transition",
			"place a = 1\nplace p = 1\ntransition t: a + p -> b\ntransition u: b -> a + 2*p\ntransition v: b + p ->\npriority v > u", "a + 2·p | p + b", ""},
		{"a long branch", "place p\n  capacity 50000\ntransition t: -> p", "50000·p", ""},
		{"a zero test that shows nothing new",
			"place On = 1\ntransition in: -> q\ntransition out: ?On + q ->\ntransition sleep: On + !q -> Off\ntransition wake: Off + ?q -> On",
			"On + ω·q | ω·q + Off", ""},
		{"a zero test behind ω",
			"place a = 1\ntransition fill: ?a -> q + r\ntransition go: a + ?5*r -> b\ntransition drain: ?b + q ->\ntransition end: b + !q -> c",
			"a + ω·q + ω·r | ω·q + ω·r + b", "q is unbounded and inhibits end"},
	} {
		t.Run(c.name, func(t *testing.T) {
			n := modeltest.Flat(t, c.net)
			set := MinimalSet(t.Context(), n, analysis.Budget{})
			var texts []string
			for _, m := range set.Markings {
				texts = append(texts, m.Text(n).String())
			}
			if got := strings.Join(texts, " | "); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if v := set.Complete; (v.Answer == analysis.Yes) != (c.doubt == "") || !strings.Contains(v.Reason.String(), c.doubt) {
				t.Errorf("complete: %v, %s", v.Answer, v.Reason)
			}
		})
	}
}

func TestAnEndlessSearchGivesUpAndKeepsWhatIsCertain(t *testing.T) {
	n := modeltest.Flat(t, doubler+"transition never: Left + Right ->")
	set := MinimalSet(t.Context(), n, analysis.Budget{})
	if set.Complete.Answer != analysis.Unknown || set.Bounded.Answer != analysis.Unknown {
		t.Errorf("complete: %v, bounded: %v", set.Complete, set.Bounded)
	}
	if set.Bounds[0] != (Bound{1, 1}) || set.Bounds[1].Most != Omega || set.Fires[0] != analysis.Yes || set.Fires[4] != analysis.No {
		t.Errorf("bounds %v, fires %v", set.Bounds, set.Fires)
	}
	if err := NewTree(n).Grow(t.Context(), analysis.Budget{}, 1e9); err != errUndecided {
		t.Errorf("the tree ended with %v", err)
	}
}

func TestLimitsLeaveTheSetOpen(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	long := modeltest.Flat(t, "place p = 1000000\ntransition t: p -> q\ntransition u: 9999*q ->")
	for want, set := range map[string]*Set{
		"stopped": MinimalSet(canceled, long, analysis.Budget{}),
		"memory":  MinimalSet(t.Context(), long, analysis.Budget{Memory: 1 << 16}),
		"10^18":   MinimalSet(t.Context(), modeltest.Flat(t, "place p = 2\ntransition t: p -> 1000000000000000000*q"), analysis.Budget{}),
	} {
		if set.Complete.Answer != analysis.Unknown || !strings.Contains(set.Complete.Reason.String(), want) ||
			set.Bounded.Answer != analysis.Unknown || slices.Contains(set.Fires, analysis.No) {
			t.Errorf("%s: %v, %v, %v", want, set.Complete, set.Bounded, set.Fires)
		}
	}
}

func TestTheTreeExplainsEachStep(t *testing.T) {
	tree := NewTree(modeltest.Flat(t, "place On = 1\nplace Log\n  capacity 1\ntransition make: ?On -> Stock\ntransition stop: On -> Log"))
	for i, want := range []string{
		"M0 is the initial marking.",
		"Firing make at M0 gives M1. It exceeds M0, so repeating make fills Stock without limit: ω.",
		"Firing stop at M0 gives M2. No transition is enabled, so the branch ends.",
		"Firing make at M1 gives M3. It equals M1, so the branch ends.",
		"Firing stop at M1 gives M4. No transition is enabled, so the branch ends.",
	} {
		if len(tree.Nodes) != i+1 || tree.Explain(i).String() != want || (tree.Complete().Answer == analysis.Yes) != (i == 4) {
			t.Fatalf("step %d: %d nodes, %q, %v", i, len(tree.Nodes), tree.Explain(i), tree.Complete())
		}
		if err := tree.Grow(t.Context(), analysis.Budget{}, i+2); err != nil {
			t.Fatal(err)
		}
	}
	g := tree.Graph()
	if !slices.Equal(g.Nodes, []int{0, 1, 2, 4}) || !slices.Equal(g.Edges, []Edge{{0, 0, 1}, {0, 1, 2}, {1, 0, 1}, {1, 1, 3}}) {
		t.Errorf("the graph is %v", g)
	}
	if path := tree.Path(4); !slices.Equal(path, []int{0, 1}) {
		t.Errorf("the path is %v", path)
	}
}

func TestTheTreeSaysWhyItWithholdsOmega(t *testing.T) {
	tree := NewTree(modeltest.Flat(t, "transition put: !3*Buffer -> Buffer"))
	if err := tree.Grow(t.Context(), analysis.Budget{}, 10); err != nil {
		t.Fatal(err)
	}
	if got := tree.Explain(1); len(tree.Nodes) != 4 || !strings.Contains(got.String(), "no ω there: more tokens in Buffer can still disable") {
		t.Errorf("%d nodes, %q", len(tree.Nodes), got)
	}
}

func corpusNet(t testing.TB, name string) *flat.Net {
	text, err := os.ReadFile(modeltest.Corpus(t, "coverability/"+name+".jeton"))
	if err != nil {
		t.Fatal(err)
	}
	return modeltest.Flat(t, string(text))
}

var published = map[string]int{"pncsacover": 80, "mesh3x2": 6400, "extendedread-write-smallconsts": 9864}

func TestPublishedSizes(t *testing.T) {
	for name, want := range published {
		if got := len(MinimalSet(t.Context(), corpusNet(t, name), analysis.Budget{}).Markings); got != want {
			t.Errorf("%s has %d markings, want %d", name, got, want)
		}
	}
}

func BenchmarkMinimalSet(b *testing.B) {
	for name := range published {
		b.Run(name, func(b *testing.B) {
			n := corpusNet(b, name)
			for b.Loop() {
				MinimalSet(b.Context(), n, analysis.Budget{})
			}
		})
	}
}
