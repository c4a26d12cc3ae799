package space

import (
	"math/big"

	"github.com/jeton/jeton/model/words"
)

// ErrTicks reports times that do not fit the whole numbers that clocks count in.
var ErrTicks = words.Errorf("the net's times span more than 17 digits")

// A Scale counts times exactly, in ticks.
type Scale struct {
	PerUnit *big.Int // ticks in one unit of time
}

// NewScale returns the coarsest scale on which the times are whole, and below
// 2^59. It skips nil times.
func NewScale(times []*big.Rat) (Scale, error) {
	s := Scale{big.NewInt(1)}
	for _, t := range times {
		if t != nil {
			common := new(big.Int).GCD(nil, nil, s.PerUnit, t.Denom())
			s.PerUnit.Mul(s.PerUnit, common.Quo(t.Denom(), common))
		}
	}
	for _, t := range times {
		if t != nil && s.exact(t).BitLen() > 59 {
			return Scale{}, ErrTicks
		}
	}
	return s, nil
}

func (s Scale) exact(t *big.Rat) *big.Int {
	ticks := new(big.Int).Mul(t.Num(), s.PerUnit)
	return ticks.Quo(ticks, t.Denom())
}

// Ticks converts one of the scale's times. It returns 0 for nil.
func (s Scale) Ticks(t *big.Rat) int64 {
	if t == nil {
		return 0
	}
	return s.exact(t).Int64()
}

// Time converts ticks back.
func (s Scale) Time(ticks *big.Int) *big.Rat { return new(big.Rat).SetFrac(ticks, s.PerUnit) }
