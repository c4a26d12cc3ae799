package clocked

import (
	"context"
	"math/big"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// A Point is the result of a batch for one value of a constant.
type Point struct {
	Value *big.Rat
	Drawn *model.Net // with that value, which may change the nodes that it unfolds to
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
		if points = append(points, Point{value, changed, r}); r.Stopped != nil {
			break
		}
	}
	return points, nil
}
