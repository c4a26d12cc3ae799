package sat

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestListsTheMinimalModels(t *testing.T) {
	const variables = 10
	rapid.Check(t, func(t *rapid.T) {
		literal := rapid.Custom(func(t *rapid.T) Literal {
			return Literal(rapid.Uint32().Draw(t, "l") * 2654435761 >> 8 % (2 * variables))
		})
		clauses := rapid.SliceOfN(rapid.SliceOfNDistinct(literal, 2, 4, Literal.variable), 10, 40).Draw(t, "clauses")
		var want, got []int
		for set := range 1 << variables {
			fails := func(c []Literal) bool {
				return !slices.ContainsFunc(c, func(l Literal) bool { return set>>l.variable()&1 != int(l&1) })
			}
			if !slices.ContainsFunc(clauses, fails) && !slices.ContainsFunc(want, func(less int) bool { return less&^set == 0 }) {
				want = append(want, set)
			}
		}
		s := New(variables, 0, 1e9)
		s.room = 1
		for _, c := range clauses {
			s.Add(c...)
		}
		for {
			model, found, err := s.Minimal(context.Background())
			if err != nil {
				t.Fatal(err)
			}
			if !found {
				break
			}
			set := 0
			var forbidden []Literal
			for _, v := range model {
				set, forbidden = set|1<<v, append(forbidden, Not(v))
			}
			got = append(got, set)
			s.Add(forbidden...)
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("got %b, want %b", got, want)
		}
	})
}

func pigeons(holes int, effort int64) *Solver {
	s := New(holes*(holes+1), 0, effort)
	for pigeon := range holes + 1 {
		var somewhere []Literal
		for hole := range holes {
			somewhere = append(somewhere, Is(pigeon*holes+hole))
			for other := range pigeon {
				s.Add(Not(pigeon*holes+hole), Not(other*holes+hole))
			}
		}
		s.Add(somewhere...)
	}
	return s
}

func TestRefutesOrGivesUp(t *testing.T) {
	if _, found, err := pigeons(7, 1e9).Minimal(t.Context()); found || err != nil {
		t.Errorf("found %v, error %v", found, err)
	}
	if _, _, err := pigeons(12, 1e5).Minimal(t.Context()); !errors.Is(err, ErrEffort) {
		t.Errorf("error %v", err)
	}
}
