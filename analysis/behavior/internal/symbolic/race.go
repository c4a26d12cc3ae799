package symbolic

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sync"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/space"
	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/mdd"
	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/order"
)

// turn is the effort that an entrant spends before another may take its worker.
const turn = 100_000

var errLost = errors.New("another order was faster")

// A race builds the diagram of one net in several orders, by turns, until one is done.
type race struct {
	ctx    context.Context
	finish context.CancelCauseFunc
	net    *subject
	pool   *mdd.Pool
	budget analysis.Budget
	turn   int64

	sync.Mutex
	entrants []*entrant
	tried    []order.Order
	spent    int64
	winner   *entrant
	reported time.Time
}

type entrant struct {
	*Space
	order order.Order
	share float64 // of the effort, relative to the others'
	spent int64
	nodes int
	busy  bool

	resume func() bool // takes a turn, and reports whether there is more to do
	stop   func()
}

func newRace(ctx context.Context, n *subject, pool *mdd.Pool, budget analysis.Budget) *race {
	r := &race{net: n, pool: pool, budget: budget, turn: turn, reported: time.Now()}
	r.ctx, r.finish = context.WithCancelCause(ctx)
	return r
}

// enter adds an order, or raises its share if it is in the race.
func (r *race) enter(o order.Order, share float64) {
	if slices.ContainsFunc(r.tried, o.Equal) {
		for _, e := range r.entrants {
			if e.order.Equal(o) {
				e.share = max(e.share, share)
			}
		}
		return
	}
	e := &entrant{Space: newSpace(r.net, o, r.pool), order: o, share: share}
	var next func() (struct{}, bool)
	next, e.stop = iter.Pull(func(yield func(struct{}) bool) {
		e.forest.Poll = func() error {
			if e.Effort() >= e.spent+r.turn && !yield(struct{}{}) {
				return errLost
			}
			return r.ctx.Err()
		}
		e.broken = e.forest.Try(e.build)
	})
	e.resume = func() bool {
		_, paused := next()
		return paused
	}
	r.entrants, r.tried = append(r.entrants, e), append(r.tried, o)
}

// run goes on until the effort of all adds up to limit, and reports whether the race is over.
func (r *race) run(limit int64) bool {
	var crew space.Crew
	work := func() {
		for e := r.pick(limit); e != nil; e = r.pick(limit) {
			r.record(e, e.resume())
		}
	}
	for range min(r.budget.Cores(), len(r.entrants)) - 1 {
		crew.Go(work)
	}
	defer crew.Wait()
	work()
	crew.Wait()
	return r.ctx.Err() != nil
}

// pick returns the entrant that is furthest behind its share, or nil.
func (r *race) pick(limit int64) (next *entrant) {
	r.Lock()
	defer r.Unlock()
	if r.spent >= limit || r.ctx.Err() != nil {
		return nil
	}
	for _, e := range r.entrants {
		if !e.busy && (next == nil || float64(e.spent)/e.share < float64(next.spent)/next.share) {
			next = e
		}
	}
	if next != nil {
		next.busy = true
	}
	return next
}

// record takes in the outcome of a turn. An entrant that runs out of memory leaves
// its own to the others.
func (r *race) record(e *entrant, paused bool) {
	r.Lock()
	defer r.Unlock()
	r.spent, e.spent, e.nodes, e.busy = r.spent+e.Effort()-e.spent, e.Effort(), e.forest.Len(), !paused
	switch {
	case paused:
		r.report()
	case e.broken == nil && r.winner == nil:
		r.winner = e
		r.finish(errLost)
	default:
		e.Close()
		r.entrants = slices.DeleteFunc(r.entrants, func(other *entrant) bool { return other == e })
		if len(r.entrants) == 0 || !errors.Is(e.broken, analysis.ErrMemory) {
			r.finish(e.broken)
		}
	}
}

func (r *race) report() {
	if time.Since(r.reported) < 200*time.Millisecond {
		return
	}
	nodes := 0
	for _, e := range r.entrants {
		nodes += e.nodes
	}
	r.budget.Report(analysis.Progress{Done: int64(nodes), Unit: "diagram nodes"})
	r.reported = time.Now()
}

// end frees all but the winner, and returns that or else why there is none.
func (r *race) end() (*entrant, error) {
	r.finish(errLost)
	for _, e := range r.entrants {
		if e.stop(); e != r.winner {
			e.Close()
		}
	}
	if r.winner == nil {
		return nil, context.Cause(r.ctx)
	}
	return r.winner, nil
}
