package tick

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func TestTimesAddAndCompareLikeRationals(t *testing.T) {
	rational := rapid.Custom(func(t *rapid.T) *big.Rat {
		return big.NewRat(rapid.Int64Range(0, 1e9).Draw(t, "numerator"), rapid.Int64Range(1, 1e12).Draw(t, "denominator"))
	})
	rapid.Check(t, func(t *rapid.T) {
		a, b := rational.Draw(t, "a"), rational.Draw(t, "b")
		s, err := NewScale([]*big.Rat{a, b})
		if err != nil {
			t.Fatal(err)
		}
		x, y := s.Time(a), s.Time(b)
		if s.Rat(x.Add(y)).Cmp(new(big.Rat).Add(a, b)) != 0 || x.Add(y).Sub(y) != x || x.Less(y) != (a.Cmp(b) < 0) {
			t.Fatalf("%v and %v", x, y)
		}
	})
}

func TestOfRoundsDown(t *testing.T) {
	s := Scale{1, big.NewInt(1)}
	for x := 1e-3; x < 1e40; x *= 1.7 {
		if got, want := Of(x), s.Time(new(big.Rat).SetFloat64(x)); got != want {
			t.Errorf("%v gives %v, want %v", x, got, want)
		}
	}
	if !Of(0).IsZero() || Of(math.Inf(1)) != Never || Of(math.NaN()) != Never {
		t.Error("the ends of the range are wrong")
	}
}

func TestScaleRefusesTimesWithoutACommonTick(t *testing.T) {
	if _, err := NewScale([]*big.Rat{big.NewRat(1, 1e18), big.NewRat(1, 1e18-1)}); err == nil {
		t.Error("no error")
	}
}
