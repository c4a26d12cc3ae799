package behavior

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/modeltest"
)

func TestTheGraphAgreesWithTheTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := drawFinite(t)
		limit := rapid.IntRange(1, 2*len(want.markings)).Draw(t, "limit")
		g, futures := Explore(t.Context(), want.net, analysis.Budget{}, limit), want.futures()
		if g.Len() != min(limit, len(want.markings)) || g.Complete != (limit >= len(want.markings)) {
			t.Fatalf("got %d markings, complete: %v", g.Len(), g.Complete)
		}
		var deadlocks []int
		var terminals [][]int
		balance := map[Edge]int{}
		for i, m := range want.markings[:g.Len()] {
			inside := slices.DeleteFunc(slices.Clone(want.edges[i]), func(e Edge) bool { return e.To >= g.Len() })
			edges, more := g.Successors(i)
			if j, ok := g.Index(m); !ok || j != i || !slices.Equal(g.Marking(i), m) || !slices.Equal(edges, inside) || more != (len(inside) < len(want.edges[i])) {
				t.Fatalf("marking %d is %v with edges %v", i, g.Marking(i), edges)
			}
			if path := g.Path(i); want.at(t, path) != i || len(path) != want.depth[i] {
				t.Fatalf("%v is no shortest way to %d", path, i)
			}
			for _, e := range edges {
				balance[e]++
			}
			for _, e := range g.Predecessors(i) {
				balance[e]--
			}
			var future []int
			for j, reached := range futures[i] {
				if reached {
					future = append(future, j)
				}
			}
			if future[0] == i && !slices.ContainsFunc(future, func(j int) bool { return !futures[j][i] || j >= g.Len() }) {
				if terminals = append(terminals, future); len(want.edges[i]) == 0 {
					deadlocks = append(deadlocks, i)
				}
			}
		}
		for e, excess := range balance {
			if excess != 0 {
				t.Fatalf("%v is known from one end only", e)
			}
		}
		if !slices.Equal(g.Deadlocks, deadlocks) || !reflect.DeepEqual(g.Terminals, terminals) {
			t.Fatalf("got %v and %v, want %v and %v", g.Deadlocks, g.Terminals, deadlocks, terminals)
		}
	})
}

// Nets side by side have markings of several words, and too many tests for tables.
func TestWideNetsAgreeWithTheTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var text strings.Builder
		for p := range rapid.IntRange(0, 80).Draw(t, "padding") {
			fmt.Fprintf(&text, "place idle%d = %d\ntransition dead%d: %d*idle%[1]d -> idle%[1]d\n", p, 16, p, 17)
		}
		text.WriteString(modeltest.Random(modeltest.Shape{
			Places: 4, Transitions: 6, Tokens: 2, Weight: 2, Reads: true, Inhibitors: true, Capacities: true, Conservative: true,
		}).Draw(t, "net"))
		text.WriteString("place Fuel = 2\ntransition burn: Fuel + !600*Smoke -> 300*Smoke\n")
		n := modeltest.Flat(t, text.String())
		want, g := newTwin(n, 40), Explore(t.Context(), n, analysis.Budget{}, 40)
		for i, edges := range want.edges {
			got, _ := g.Successors(i)
			edges = slices.DeleteFunc(edges, func(e Edge) bool { return e.To >= len(want.edges) })
			if !slices.Equal(g.Marking(i), want.markings[i]) || !slices.Equal(got, edges) || want.at(t, g.Path(i)) != i {
				t.Fatalf("marking %d is %v with edges %v", i, g.Marking(i), got)
			}
		}
	})
}
