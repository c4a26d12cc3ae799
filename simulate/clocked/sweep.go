package clocked

import (
	"context"
	"math/big"
	"strings"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// maxValues is the most values that ParseValues yields.
const maxValues = 1000

// A Point is the result of a batch for one value of a constant.
type Point struct {
	Value *big.Rat
	*Result
}

// Sweep makes a [Batch] for each value of a constant, all with the same seed, which
// keeps the curve smooth. If a batch stops early, its point is the last.
func Sweep(ctx context.Context, drawn *model.Net, constant string, values []*big.Rat, o Options, budget analysis.Budget) ([]Point, error) {
	blame := func(value *big.Rat, err error) error {
		return words.Errorf("with %s = %s: %w", expr.Quote(constant), expr.Rat(value), err)
	}
	var points []Point
	for i, value := range values {
		known := false
		changed, err := drawn.Edit(func(e *model.Edit) error {
			known = e.SetConstant(constant, expr.Rat(value))
			return nil
		})
		if !known {
			return nil, words.Errorf("the net has no constant named %q", constant)
		} else if err != nil {
			return nil, blame(value, err)
		}
		part := budget
		part.Progress = func(p analysis.Progress) {
			p.Done = (int64(i)*p.Total + p.Done) / int64(len(values))
			budget.Report(p)
		}
		part.Report(progress(0))
		var r *Result
		n, err := expand.Flat(ctx, changed)
		if err == nil {
			r, err = Batch(ctx, n, o, part)
		}
		if err != nil {
			return nil, blame(value, err)
		}
		if points = append(points, Point{value, r}); r.Stopped != nil {
			break
		}
	}
	return points, nil
}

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

// ParseNumber reads a time or a value as a user types it: 2.5, 2,5, 1e6 or 1/3.
func ParseNumber(text string) (*big.Rat, error) {
	if e, err := expr.Parse(text); err == nil {
		if v, err := model.New().Value(e); err == nil {
			return v, nil
		}
	}
	return nil, words.Errorf("%q is not a number", strings.TrimSpace(text))
}
