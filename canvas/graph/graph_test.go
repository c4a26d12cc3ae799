package graph

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/jeton/jeton/canvas/layout"
)

func TestMain(m *testing.M) {
	layout.Serve()
	os.Exit(m.Run())
}

var fork = Graph{
	Nodes: []Node{{"M0", "Idle + Lock", Initial}, {"M1", "Busy", 0}, {"M2", "empty", Deadlock}, {"M3", "ω·Queue", Omega}},
	Edges: []Edge{{0, 1, "start"}, {0, 1, "begin"}, {0, 2, "fail"}, {3, 0, "drain"}},
}

func TestEveryLayoutKeepsNodesApartAndNamesTheirKinds(t *testing.T) {
	layered, err := Draw(t.Context(), fork)
	if err != nil {
		t.Fatal(err)
	}
	for name, d := range map[string]*Drawing{"graph": layered, "tree": DrawTree(fork), "star": DrawStar(fork)} {
		for i := range fork.Nodes {
			if got := d.At(d.Bounds(i).Center()); got != i {
				t.Errorf("%s: the center of node %d hits %d", name, i, got)
			}
			for j := range i {
				if d.Bounds(i).Overlaps(d.Bounds(j)) {
					t.Errorf("%s: nodes %d and %d overlap", name, i, j)
				}
			}
		}
		var texts []string
		for _, shape := range d.Scene().Shapes {
			texts = append(texts, shape.Text)
		}
		for _, want := range []string{"initial", "deadlock", "start, begin", "drain", "Idle + Lock"} {
			if !slices.Contains(texts, want) {
				t.Errorf("%s: the scene lacks %q", name, want)
			}
		}
	}
}

func TestLongTextsBreakBetweenTermsAndEnd(t *testing.T) {
	lines := broken(strings.Repeat("a long name of a place + ", 50) + "p")
	if len(lines) != mostLines || lines[0] != "a long name of a place +" || lines[mostLines-1] != "…" {
		t.Errorf("got %q", lines)
	}
}

func TestLayoutCanBeCanceled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Draw(ctx, fork); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
