package symbolic

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/family"
	"github.com/jeton/jeton/analysis/behavior/internal/space"
	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/mdd"
	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/order"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

func replay(t rapid.TB, n *flat.Net, steps []int) flat.Marking {
	m := slices.Clone(n.Initial)
	for _, step := range steps {
		if !n.Enabled(m, step) || n.Fire(m, step) != nil {
			t.Fatalf("%v cannot be fired", steps)
		}
	}
	return m
}

func TestAnyOrderGivesTheListedMarkings(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := modeltest.Flat(t, modeltest.Random(modeltest.Shape{
			Places: 7, Transitions: 14, Tokens: 3, Weight: rapid.IntRange(1, 2).Draw(t, "weight"), Conservative: true,
			Reads: true, Inhibitors: rapid.Bool().Draw(t, "inhibitors"), Capacities: rapid.Bool().Draw(t, "capacities"),
			Priorities: rapid.Bool().Draw(t, "priorities"),
		}).Draw(t, "net"))
		listed := space.New(n, analysis.Budget{Workers: 1})
		if err := listed.Expand(t.Context(), 1<<30); err != nil {
			t.Fatal(err)
		}
		random, o := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), order.Order{nil}
		for _, p := range random.Perm(len(n.Places)) {
			if o[len(o)-1] = append(o[len(o)-1], p); random.IntN(3) > 0 {
				o = append(o, nil)
			}
		}
		s := newSpace(newSubject(n), o, &mdd.Pool{Limit: 1 << 30})
		err := s.Try(t.Context(), func() {
			s.build()
			if c := s.Census(s.All); c.States.Int64() != int64(listed.Len()) || c.Edges.Int64() != listed.Edges || !slices.Equal(c.Bounds, listed.Bounds) {
				t.Fatalf("got %+v, want %d markings and %d edges", c, listed.Len(), listed.Edges)
			}
			m := listed.Marking(nil, random.IntN(listed.Len()))
			if steps, end := s.Path(n.Initial, s.All, s.Only(m)); !slices.Equal(replay(t, n, steps), m) || !slices.Equal(end, m) {
				t.Fatalf("%v does not lead to %v", steps, m)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestCollectionsChangeNoResult(t *testing.T) {
	n := modeltest.Flat(t, family.FMS(12))
	o, results := order.NewPlanner(t.Context(), n, analysis.Budget{}).Propose(t.Context(), 0).Order, map[string]bool{}
	collections := 0
	for _, limit := range []int64{1 << 30, 3 << 20, 2 << 20, 3 << 19} {
		s := newSpace(newSubject(n), o, &mdd.Pool{Limit: limit})
		err := s.Try(t.Context(), func() {
			s.build()
			idle := s.WhereSum(s.All, map[int]int64{0: 1, 1: 1, 2: 1}, func(sum int64) bool { return sum == 0 })
			steps, _ := s.Path(n.Initial, s.All, idle)
			returns := s.Past(s.All, s.Only(n.Initial)) == s.All
			results[fmt.Sprint(s.Census(s.All).States, returns, s.Has(idle, replay(t, n, steps)), s.Dead())] = true
			collections += s.forest.Collections
		})
		if err != nil && !errors.Is(err, analysis.ErrMemory) {
			t.Fatal(err)
		}
	}
	if len(results) != 1 || collections == 0 {
		t.Errorf("got %v after %d collections", results, collections)
	}
}

func TestAnUnboundedNetEndsAtALimit(t *testing.T) {
	n := modeltest.Flat(t, "transition come: -> Hall\ntransition go: Hall -> Gone")
	if _, err := Explore(t.Context(), n, Budget{Budget: analysis.Budget{Memory: 4 << 20}}); !errors.Is(err, analysis.ErrMemory) {
		t.Errorf("got %v", err)
	}
	ctx, stop := context.WithCancel(t.Context())
	if _, err := Explore(ctx, n, Budget{Found: func(float64) { stop() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	stop()
}
