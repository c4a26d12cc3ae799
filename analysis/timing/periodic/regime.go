package periodic

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/internal/chain"
	"github.com/jeton/jeton/analysis/timing/internal/space"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A Regime is how a net with fixed times behaves in the long run.
type Regime struct {
	Summary words.Text // what the result means, in a sentence or two

	// Determined reports whether all runs go through the same states at the same times.
	Determined bool
	// Unique says whether the frequencies are the same however conflicts fall.
	// For no, it lists the transitions in conflict.
	Unique analysis.Verdict
	// Frequencies gives the firings per unit of time, by transition. It is nil unless Unique.
	Frequencies []*big.Rat
	// From the time Start on, a run repeats itself every Period, with so many
	// Firings of each transition. They are nil unless Unique, and if all runs end.
	// Unless Determined, other runs may have other periods.
	Start, Period *big.Rat
	Firings       []*big.Int

	// These are means over time and, where weights settle conflicts, over runs.
	Throughput []float64 // by transition
	MeanTokens []float64 // by place, available or not; infinite where tokens pile up, NaN if not known
	Measures   []timing.Measure
	Means      []float64 // of the functions of the marking that were asked for

	// Deadlock is the probability that all comes to an end; it is exactly 1 if it
	// always does. TimeToDeadlock is the mean time of the last event, over the runs that end.
	Deadlock, TimeToDeadlock float64

	// OwnSpeed says whether every token leaves its place as soon as its time is up.
	// For no, it lists the places where tokens wait.
	OwnSpeed analysis.Verdict
}

// Run follows a net with fixed times at maximal speed, through every way to settle
// its conflicts, until its states repeat. Places that fill up without end do not
// keep it from that. Its error is a [*timing.Obstacle] if the net has other clocks
// or can loop in zero time.
func Run(ctx context.Context, n *flat.Net, asked []*flat.Quantity, budget analysis.Budget) (*Regime, error) {
	p, err := newPlan(n)
	if err != nil {
		return nil, err
	}
	c, err := explore(ctx, p, budget)
	if err != nil {
		return nil, err
	}
	all := make([]int32, c.store.Len())
	for i := range all {
		all[i] = int32(i)
	}
	merged, err := chain.Reduce(ctx, c.moves, all, 0, budget)
	if err != nil {
		return nil, err
	}
	solver, err := chain.NewSolver(ctx, merged.Rest, budget)
	if err != nil {
		return nil, err
	}
	if err := c.checkTime(solver.Closed); err != nil {
		return nil, err
	}
	r := &Regime{}
	if err := c.average(ctx, solver, asked, r); err != nil {
		return nil, err
	}
	if err := c.exact(ctx, solver.Closed[0], r); err != nil {
		return nil, err
	}
	r.Summary = r.summary(n)
	return r, nil
}

// checkTime fails if a run can reach a closed class where no time passes.
func (c *course) checkTime(closed [][]int32) error {
	for _, class := range closed {
		if c.dead(class) || slices.ContainsFunc(class, func(i int32) bool { return c.spans[i] > 0 }) {
			continue
		}
		var loop []int
		for _, i := range class {
			for _, e := range c.from(i) {
				for _, b := range e.fired {
					loop = append(loop, b.transition)
				}
			}
		}
		return space.Timeless(c.net, loop, nil)
	}
	return nil
}

func (c *course) dead(class []int32) bool { return len(c.from(class[0])) == 0 }

func (r *Regime) summary(n *flat.Net) words.Text {
	var text words.Text
	switch {
	case r.Deadlock == 1 && r.Determined:
		return words.Say("The net ends in a deadlock at time %.10g.", r.TimeToDeadlock)
	case r.Deadlock == 1:
		return words.Say("The net always ends in a deadlock, after a mean time of %.6g.", r.TimeToDeadlock)
	case r.Period != nil:
		text = words.Say("From time %s on, the net repeats itself with a period of %s.", decimal(r.Start), decimal(r.Period))
		if !r.Determined {
			text = words.Say("One run repeats itself with a period of %s, and all have its frequencies.", decimal(r.Period))
		}
	default:
		text = words.Join(" ", r.Unique.Reason, words.Say("These are their means when the weights decide."))
	}
	var growing []int
	for p, mean := range r.MeanTokens {
		if math.IsInf(mean, 1) {
			growing = append(growing, p)
		}
	}
	if growing != nil {
		text = words.Join(" ", text, words.Say("Tokens pile up in %s.", words.List(n.PlaceNames(growing))))
	}
	return text
}
