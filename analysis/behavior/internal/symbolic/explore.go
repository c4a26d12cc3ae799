package symbolic

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/mdd"
	"github.com/jeton/jeton/analysis/behavior/internal/symbolic/order"
	"github.com/jeton/jeton/model/flat"
)

// The stages of a race end at these efforts. Each brings in more orders.
const (
	firstStage  = 2_000_000
	secondStage = 60_000_000
)

const (
	firstProposals, allProposals = 4, 32
	planningTime                 = time.Second // for each of those two batches

	// A net with many tokens is first raced with few, which shows the best order cheaply.
	fewTokens       = 16
	rehearsalEffort = 30_000_000
)

// Explore finds the reachable markings of n. The error is that of ctx,
// [analysis.ErrMemory] or [ErrRange]. An unbounded net ends in one of these.
func Explore(ctx context.Context, n *flat.Net, budget analysis.Budget) (*Space, error) {
	return explore(ctx, newSubject(n), budget)
}

// Count is [Explore] and [Space.Census], but may be much faster, as it is free to
// reduce the net first.
func Count(ctx context.Context, n *flat.Net, budget analysis.Budget) (census *Census, err error) {
	s, err := explore(ctx, newSubject(n).pooled(ctx), budget)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	err = s.Try(ctx, func() { census = s.Census(s.All) })
	return census, err
}

// Reducible reports whether [Count] has an edge over [Explore] on n.
func Reducible(n *flat.Net) bool { return newSubject(n).findPools() != nil && !n.Prioritized() }

func explore(ctx context.Context, n *subject, budget analysis.Budget) (*Space, error) {
	if !n.tame() {
		return nil, ErrRange
	}
	r := newRace(ctx, n, &mdd.Pool{Limit: budget.Bytes()}, budget)
	r.hold(order.NewPlanner(ctx, &n.Net, budget))
	winner, err := r.end()
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return winner.Space, nil
}

// hold runs the race to its end. No estimate tells which way up an order is better, so
// each runs both ways.
func (r *race) hold(planner *order.Planner) {
	enter := func(list []order.Proposal, from, to int, share float64) {
		for _, p := range list[min(from, len(list)):min(to, len(list))] {
			r.enter(p.Order, share)
			r.enter(p.Reversed(), share)
		}
	}
	list := r.propose(planner, nil, 0, firstProposals)
	if enter(list, 0, 1, 1); r.run(firstStage) {
		return
	}
	list = r.propose(planner, list, firstProposals, allProposals)
	if o := r.rehearse(list[:min(len(list), 8)]); o != nil {
		r.enter(o, 12)
	}
	enter(list, 0, 1, 3)
	if enter(list, 1, 2, 1); r.run(secondStage) {
		return
	}
	enter(list, 2, 4, 0.5)
	r.run(math.MaxInt64)
}

// propose adds at least one proposal to a list, which it sorts by cost and keeps free
// of those that cost the same.
func (r *race) propose(planner *order.Planner, list []order.Proposal, from, to int) []order.Proposal {
	for start := time.Now(); from < to; from++ {
		if list = append(list, planner.Propose(r.ctx, from)); time.Since(start) > planningTime || r.ctx.Err() != nil {
			break
		}
	}
	slices.SortStableFunc(list, func(a, b order.Proposal) int { return cmp.Compare(a.Cost, b.Cost) })
	return slices.CompactFunc(list, func(a, b order.Proposal) bool { return math.Abs(a.Cost-b.Cost) < 1e-9 })
}

// rehearse returns the order that wins with fewer tokens, or nil.
func (r *race) rehearse(list []order.Proposal) order.Order {
	most := slices.Max(append(slices.Clip(r.net.Initial), 0))
	if most < 2*fewTokens {
		return nil
	}
	small := *r.net
	small.Initial = slices.Clone(small.Initial)
	for p, tokens := range small.Initial {
		small.Initial[p] = max(min(tokens, 3), min(tokens, mostTokens)*fewTokens/most)
	}
	trial := newRace(r.ctx, &small, r.pool, analysis.Budget{Workers: r.budget.Workers})
	trial.turn = turn / 10
	for _, p := range list {
		trial.enter(p.Order, 1)
		trial.enter(p.Reversed(), 1)
	}
	trial.run(rehearsalEffort)
	winner, err := trial.end()
	if err != nil {
		return nil
	}
	winner.Close()
	return winner.order
}
