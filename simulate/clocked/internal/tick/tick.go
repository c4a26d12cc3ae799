// Package tick counts time in whole ticks, so that sums of delays are exact.
//
// A tick divides every delay and bound of the net, and is so short (about 2⁻⁶⁴
// units of time) that random times lose nothing by being rounded to it.
package tick

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/jeton/jeton/model/words"
)

// A Time is a date or a span of time, as a 128-bit number of ticks.
type Time struct{ hi, lo uint64 }

var (
	// One is a single tick.
	One = Time{lo: 1}
	// Never is later than any date that a run reaches. Longer spans are cut to it,
	// which leaves room to add a few of them.
	Never = Time{hi: 1 << 61}
)

// Add returns t + u.
func (t Time) Add(u Time) Time {
	lo, carry := bits.Add64(t.lo, u.lo, 0)
	return Time{t.hi + u.hi + carry, lo}
}

// Sub returns t − u, which must not be negative.
func (t Time) Sub(u Time) Time {
	lo, borrow := bits.Sub64(t.lo, u.lo, 0)
	return Time{t.hi - u.hi - borrow, lo}
}

// Less reports whether t comes before u.
func (t Time) Less(u Time) bool { return t.Precedes(u, 0) != 0 }

// Precedes returns 1 if t comes before u, 0 if it comes after, and tie, which is 0
// or 1, if they are equal. It does not branch.
func (t Time) Precedes(u Time, tie uint64) uint64 {
	_, borrow := bits.Sub64(t.lo, u.lo, tie)
	_, borrow = bits.Sub64(t.hi, u.hi, borrow)
	return borrow
}

// IsZero reports whether t is 0.
func (t Time) IsZero() bool { return t == Time{} }

// Max returns the later of t and u.
func Max(t, u Time) Time {
	if t.Less(u) {
		return u
	}
	return t
}

// Min returns the earlier of t and u.
func Min(t, u Time) Time {
	if t.Less(u) {
		return t
	}
	return u
}

// Ticks returns the number of ticks in t, rounded.
func (t Time) Ticks() float64 {
	return float64(float64(int64(t.hi))*0x1p64) + float64(float64(int64(t.lo>>1))*2)
}

// Of rounds a number of ticks down. The number must not be negative.
func Of(ticks float64) Time {
	if !(ticks < 0x1p125) {
		return Never
	}
	b := math.Float64bits(ticks)
	mantissa, shift := b&(1<<52-1)|1<<52, int(b>>52&0x7ff)-1075
	switch {
	case shift <= 0:
		return Time{0, mantissa >> -shift}
	case shift < 64:
		return Time{mantissa >> (64 - shift), mantissa << shift}
	}
	return Time{mantissa << (shift - 64), 0}
}

// A Scale relates ticks to the net's unit of time.
type Scale struct {
	// Unit is the number of ticks in a unit of time, rounded.
	Unit float64
	unit *big.Int
}

// NewScale returns a scale on which all of times are exact. So, where there is
// room, are the times that a user is likely to type later.
func NewScale(times []*big.Rat) (Scale, error) {
	unit := big.NewInt(1)
	for _, t := range times {
		if unit = lcm(unit, t.Denom()); unit.BitLen() > 96 {
			return Scale{}, words.Errorf("the times have no common denominator below 10^28: round some of them")
		}
	}
	if finer := lcm(unit, big.NewInt(63e9)); finer.BitLen() <= 72 {
		unit = finer
	}
	unit.Lsh(unit, uint(max(64-unit.BitLen(), 4)))
	rounded, _ := unit.Float64()
	return Scale{rounded, unit}, nil
}

func lcm(a, b *big.Int) *big.Int {
	z := new(big.Int).GCD(nil, nil, a, b)
	return z.Mul(z.Quo(a, z), b)
}

// Time rounds a time down to a tick. It takes nil and negative times for 0.
func (s Scale) Time(t *big.Rat) Time {
	if t == nil || t.Sign() <= 0 {
		return Time{}
	}
	z := new(big.Int).Mul(t.Num(), s.unit)
	if z.Quo(z, t.Denom()).BitLen() > 125 {
		return Never
	}
	lo := new(big.Int).And(z, new(big.Int).SetUint64(math.MaxUint64))
	return Time{z.Rsh(z, 64).Uint64(), lo.Uint64()}
}

// Rat returns t in units of time, exactly.
func (s Scale) Rat(t Time) *big.Rat {
	z := new(big.Int).SetUint64(t.hi)
	z.Lsh(z, 64).Or(z, new(big.Int).SetUint64(t.lo))
	return new(big.Rat).SetFrac(z, s.unit)
}

// Float returns t in units of time, and +Inf from Never on.
func (s Scale) Float(t Time) float64 {
	if t.hi >= Never.hi {
		return math.Inf(1)
	}
	return t.Ticks() / s.Unit
}
