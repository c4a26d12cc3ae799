package chance

import "math"

type anchor struct{ at, inverse, log float64 }

// anchors are the middles of 256 equal parts of [1, 2).
var anchors = func() (table [256]anchor) {
	for i := range table {
		at := float64(513+2*i) / 512
		// log x = 2 (s + s³/3 + s⁵/5 + …) with s = (x−1)/(x+1)
		s, sum := (at-1)/(at+1), 0.0
		for k := 41.0; k > 0; k -= 2 {
			sum = 1/k + float64(s*s*sum)
		}
		table[i] = anchor{at, 1 / at, 2 * s * sum}
	}
	return table
}()

// log returns the natural logarithm of a positive normal number, within 10⁻¹⁵
// times the larger of the result and 1.
func log(x float64) float64 {
	b := math.Float64bits(x)
	a := &anchors[uint8(b>>44)]
	r := float64((math.Float64frombits(b&(1<<52-1)|1023<<52) - a.at) * a.inverse)
	square := float64(r * r)
	tail := float64(r*(1.0/3)) - 0.5 + float64(square*(float64(r*0.2)-0.25))
	return float64(float64(int64(b>>52)-1023)*math.Ln2) + a.log + (r + float64(square*tail))
}

// exp returns e to the power x, with a relative error below 10⁻¹³.
func exp(x float64) float64 {
	switch {
	case x > 709:
		return math.Inf(1)
	case !(x > -708):
		return 0
	}
	twos := math.Floor(x/math.Ln2 + 0.5)
	r, sum := x-float64(twos*math.Ln2), 1.0
	for k := 14.0; k > 0; k-- {
		sum = 1 + float64(sum*(r/k))
	}
	return math.Ldexp(sum, int(twos))
}
