// Package measure is what the window and the command line share about timed runs:
// it reads the times, values and conditions that users type, and names the figures
// of a batch.
package measure

import (
	"math/big"
	"strings"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// ParseNumber reads a time or a value as a user types it: 2.5, 2,5, 1e6 or 1/3.
func ParseNumber(text string) (*big.Rat, error) {
	if e, err := expr.Parse(text); err == nil {
		if v, err := model.New().Value(e); err == nil {
			return v, nil
		}
	}
	return nil, words.Errorf("%q is not a number", strings.TrimSpace(text))
}

// maxValues is the most values that ParseValues yields.
const maxValues = 1000

// ParseValues reads the values of a sweep: "1..5", "0.5..2:0.25" with a step, or a
// list "1,2,4". Decimal commas need a list with semicolons, as in "0,5; 1; 2,5".
func ParseValues(text string) ([]*big.Rat, error) {
	from, rest, ranged := strings.Cut(text, "..")
	to, step, stepped := strings.Cut(rest, ":")
	if !stepped {
		step = "1"
	}
	parts := []string{from, to, step}
	if !ranged {
		if parts = strings.Split(text, ";"); len(parts) == 1 {
			parts = strings.Split(text, ",")
		}
	}
	var values []*big.Rat
	for _, part := range parts {
		v, err := ParseNumber(part)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	if ranged {
		v, last, by := values[0], values[1], values[2]
		if by.Sign() <= 0 || last.Cmp(v) < 0 {
			return nil, words.Errorf("a range goes upward, by a positive step")
		}
		for values = nil; v.Cmp(last) <= 0 && len(values) <= maxValues; v = new(big.Rat).Add(v, by) {
			values = append(values, v)
		}
	}
	if len(values) > maxValues {
		return nil, words.Errorf("a sweep takes at most %d values", maxValues)
	}
	return values, nil
}

// ParseCondition reads a condition on the marking, such as Queue >= 3 | deadlock.
// It is worth 1 where it holds, and 0 elsewhere.
func ParseCondition(n *flat.Net, text string) (*flat.Quantity, error) {
	e, err := expr.ParseFormula(text)
	if err != nil {
		return nil, err
	}
	return timing.Condition(n, e)
}
