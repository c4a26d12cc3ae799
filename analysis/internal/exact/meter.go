package exact

import (
	"context"
	"math"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/words"
)

// ErrEffort reports that a computation did as much work as it was allowed to.
var ErrEffort = words.Errorf("the limit on the search was reached")

// A Meter counts the work of one goroutine, and ends it when its context, its
// memory budget or its allowance does. A unit of work is one entry of a vector
// handled, some tens of nanoseconds. Unlike a time limit, an allowance gives the
// same result on every machine.
type Meter struct {
	ctx     context.Context
	budget  analysis.Budget
	entries int64 // that fit in memory
	limit   int64 // on count.spent
	count   *count
}

type count struct{ spent, checked, reported int64 }

// NewMeter returns a meter with no limit on work.
func NewMeter(ctx context.Context, budget analysis.Budget) Meter {
	const bytesPerEntry = 96 // with its index, spare room and the garbage between collections
	return Meter{ctx, budget, budget.Bytes() / bytesPerEntry, math.MaxInt64, &count{checked: math.MinInt32}}
}

// NewFiniteMeter returns a meter that allows about half a minute of work, so that
// an analysis ends on any net. If ctx has a deadline, that is the limit instead.
func NewFiniteMeter(ctx context.Context, budget analysis.Budget) Meter {
	m := NewMeter(ctx, budget)
	if _, timed := ctx.Deadline(); timed {
		return m
	}
	return m.Within(1e9)
}

// Within returns a meter that allows at most this much more work.
func (m Meter) Within(work int64) Meter {
	m.limit = m.count.spent + min(work, m.limit-m.count.spent)
	return m
}

// Spend counts work, and returns an error if the computation must end.
func (m Meter) Spend(work int) error {
	c := m.count
	if c.spent += int64(work) + 1; c.spent-c.checked > 1<<11 {
		if err := m.ctx.Err(); err != nil {
			return err
		}
		c.checked = c.spent
		if c.spent-c.reported > 1<<23 {
			c.reported = c.spent
			m.budget.Report(analysis.Progress{Done: c.spent, Unit: "operations"})
		}
	}
	if c.spent > m.limit {
		return ErrEffort
	}
	return nil
}

// Made counts the work of computing v, which is more if its numbers are large.
func (m Meter) Made(v Vector) error { return m.Spend(v.Size()) }

// Size is the work of handling a, which is 1 if it fits in a word.
func (a Int) Size() int {
	if a.large == nil {
		return 1
	}
	return 32 + 8*len(a.large.Bits())
}

// Size is the work of handling all entries of v.
func (v Vector) Size() (total int) {
	for _, e := range v {
		total += e.Value.Size()
	}
	return total
}

// Hold returns [analysis.ErrMemory] unless this many entries fit in the budget.
func (m Meter) Hold(entries int) error {
	if int64(entries) > m.entries {
		return analysis.ErrMemory
	}
	return nil
}
