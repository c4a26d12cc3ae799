package cli

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/jeton/jeton/analysis"
)

// A watched context also ends when the whole program outgrows its memory budget. The
// engines keep to the budget themselves; this catches what comes before and between them.
type watched struct{ context.Context }

func (w watched) Err() error {
	err := w.Context.Err()
	if err != nil && context.Cause(w.Context) == analysis.ErrMemory {
		return analysis.ErrMemory
	}
	return err
}

// watchMemory allows a quarter more than the budget, and the program's own needs, so
// that an engine reaches its limit first and can say more.
func watchMemory(ctx context.Context, budget int64) (context.Context, context.CancelFunc) {
	limit := budget + budget/4 + 48<<20
	before := debug.SetMemoryLimit(limit + limit/4)
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for tick := time.Tick(20 * time.Millisecond); ctx.Err() == nil; <-tick {
			if metrics.Read(live); live[0].Value.Uint64() > uint64(limit) {
				cancel(analysis.ErrMemory)
			}
		}
	}()
	return watched{ctx}, func() { cancel(nil); debug.SetMemoryLimit(before) }
}
