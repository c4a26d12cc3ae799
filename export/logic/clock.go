package logic

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

var errClock = words.Errorf("a clock rate is a whole number of hertz up to 2 GHz, such as 1000 or 50 MHz")

var multiples = []struct {
	prefix string
	hertz  int64
}{{"G", 1e9}, {"M", 1e6}, {"k", 1e3}, {"", 1}}

// ParseClock reads a rate such as "1000", "32.768 kHz" or "50M".
func ParseClock(text string) (hertz int64, err error) {
	text = strings.TrimSuffix(strings.TrimSpace(text), "Hz") //lang:fixed a unit
	text = strings.Replace(strings.TrimSuffix(text, "hz"), "K", "k", 1)
	for _, m := range multiples {
		digits, ok := strings.CutSuffix(text, m.prefix)
		if !ok {
			continue
		}
		e, err := expr.Parse(digits)
		if err != nil || e.Op != expr.Number {
			break
		}
		rate := new(big.Rat).Mul(e.Value, big.NewRat(m.hertz, 1))
		if rate.IsInt() && rate.Sign() > 0 && rate.Cmp(big.NewRat(maxClock, 1)) <= 0 {
			return rate.Num().Int64(), nil
		}
		break
	}
	return 0, errClock
}

// FormatClock spells a rate as [ParseClock] reads it.
func FormatClock(hertz int64) string {
	for _, m := range multiples {
		if hertz >= m.hertz {
			return strconv.FormatFloat(float64(hertz)/float64(m.hertz), 'f', -1, 64) + " " + m.prefix + "Hz" //lang:fixed a unit
		}
	}
	return ""
}

// ticks returns a time in ticks of a clock, rounded up, and whether that is exact.
func ticks(seconds *big.Rat, hertz int64) (count int64, exact bool) {
	q, r := new(big.Int).QuoRem(new(big.Int).Mul(seconds.Num(), big.NewInt(hertz)), seconds.Denom(), new(big.Int))
	if !q.IsInt64() || q.Int64() > math.MaxInt64/2 {
		return math.MaxInt64 / 2, false
	}
	return q.Int64() + int64(r.Sign()), r.Sign() == 0
}

// checkTimers refuses delays that the generated arithmetic cannot hold, and tells of
// those that are no whole number of ticks.
func (d *design) checkTimers(hertz int64) error {
	for _, timer := range d.c.Timers {
		name := d.c.Net.Transitions[timer.Transition].Name
		if timer.Delay.Num().BitLen() > 30 || timer.Delay.Denom().BitLen() > 30 {
			return &Refusal{Reason: words.Say("The timer of %s needs more than nine digits.", name), Transitions: []int{timer.Transition}}
		}
		if count, exact := ticks(timer.Delay, hertz); !exact {
			d.note("At %s the timer of %s is rounded up to %s s; the checks were made with %s s.",
				words.Decimal(FormatClock(hertz)), name, decimal(big.NewRat(count, hertz)), decimal(timer.Delay))
		}
	}
	return nil
}

func decimal(x *big.Rat) words.Text { return words.Decimal(expr.Rat(x).String()) }
