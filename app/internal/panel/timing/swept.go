package timing

import (
	"context"
	"math/big"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/chart"
	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

// A plan says what to sweep.
type plan struct {
	drawn    *model.Net
	constant string
	values   []*big.Rat
}

// A swept is the outcome of a plan.
type swept struct {
	plan
	summary   words.Text
	points    []clocked.Point
	figures   map[measure.Kind][]measure.Figure // those that any point has
	estimates []measure.Estimates               // by point
}

func (p plan) run(ctx context.Context, o clocked.Options, budget analysis.Budget) (*swept, error) {
	points, err := clocked.Sweep(ctx, p.drawn, p.constant, p.values, o, budget)
	if err != nil {
		return nil, err
	}
	s := &swept{plan: p, points: points, figures: map[measure.Kind][]measure.Figure{}}
	values, runs := words.Count(len(p.values), "value"), words.Count(o.Runs, "run")
	switch last := points[len(points)-1]; {
	case last.Stopped != nil: // its figures would not compare with the others
		s.points = points[:len(points)-1]
		s.summary = words.Say("%s after %d of %s.", analysis.Stopped(last.Stopped), len(s.points), values)
	case o.Runs > 1:
		s.summary = words.Say("%s with %s each. The bars are 95% intervals.", values, runs)
	default:
		s.summary = words.Say("%s with %s each.", values, runs)
	}
	var dead []string
	seen := map[measure.Figure]bool{}
	for _, point := range s.points {
		s.estimates = append(s.estimates, measure.EstimatesOf(point.Result))
		for _, f := range measure.Figures(point.Net) {
			if !seen[f] {
				seen[f], s.figures[f.Kind] = true, append(s.figures[f.Kind], f)
			}
		}
		if point.Dead > 0 {
			dead = append(dead, expr.Rat(point.Value).String())
		}
	}
	if dead != nil {
		s.summary = words.Join(" ", s.summary, words.Say("Runs ended in a deadlock with %s = %s.", p.constant, words.List(dead)))
	}
	return s, nil
}

// table has a row for each value, and a column for each figure and its half width.
func (s *swept) table(figures []measure.Figure) table.Table {
	header := words.Names(s.constant)
	for _, f := range figures {
		header = append(header, f.Text(), words.Plain("±"))
	}
	return table.Table{Header: header, Rows: len(s.points), Cell: func(i, column int) words.Text {
		if column == 0 {
			return rational(s.points[i].Value)
		}
		e := s.estimates[i].At(figures[(column-1)/2])
		if column%2 == 0 {
			return number(e.HalfWidth, 4)
		}
		return number(e.Mean, 10)
	}}
}

// chart plots one figure against the constant.
func (s *swept) chart(f measure.Figure) *chart.Chart {
	series, whole := chart.Series{Name: f.Text()}, true
	for i, point := range s.points {
		e := s.estimates[i].At(f)
		series.Points, whole = append(series.Points, chart.Point{X: rounded(point.Value), Y: e.Mean, Spread: spread(e)}), whole && point.Value.IsInt()
	}
	first, last := series.Points[0].X, series.Points[len(s.points)-1].X
	margin := (last - first) / 20 // for the bars at both ends
	x := chart.Axis{Title: words.Plain(s.constant), Whole: whole, Min: first - margin, Max: last + margin}
	return &chart.Chart{X: x, Y: chart.Axis{Title: f.Text()}, Series: []chart.Series{series}}
}
