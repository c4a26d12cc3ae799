package space

import (
	"context"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/words"
)

// maxBytes keeps the number of states within 31 bits whatever the budget.
const maxBytes = 64 << 30

// A Meter holds a long computation to its context and its budget.
type Meter struct {
	ctx      context.Context
	budget   analysis.Budget
	limit    int64
	unit     words.Phrase
	reported time.Time

	// Total is the end of the count, where it is known.
	Total int64
}

// NewMeter returns a meter whose progress is counted in unit.
func NewMeter(ctx context.Context, budget analysis.Budget, unit words.Phrase) *Meter {
	return &Meter{ctx: ctx, budget: budget, limit: min(budget.Bytes(), maxBytes), unit: unit, reported: time.Now()}
}

// Check reports progress now and then. It fails once the context has ended or
// the bytes in use exceed the budget.
func (m *Meter) Check(done int, bytes int64) error {
	if bytes > m.limit {
		return analysis.ErrMemory
	}
	if m.budget.Progress != nil && time.Since(m.reported) > 200*time.Millisecond {
		m.reported = time.Now()
		m.budget.Report(analysis.Progress{Done: int64(done), Total: m.Total, Unit: m.unit})
	}
	return m.ctx.Err()
}
