package behavior

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/ctl"
	"github.com/jeton/jeton/analysis/behavior/internal/space"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
)

const (
	mostPairs    = 1000
	checkReserve = 6 // bytes per marking: a queue and some sets
)

// Check returns the standard verdicts on n, and those on its saved queries. If ctx or
// the budget ends first, it returns what is known by then.
func Check(ctx context.Context, n *flat.Net, budget analysis.Budget) *Report {
	return Watch(ctx, n, budget, nil)
}

// Watch is [Check] that also passes partial reports to early while it takes long: the
// first after some 50 ms, then a few a second. It calls early on the caller's goroutine,
// and never changes a report that it has passed on. A later report keeps each answer
// of an earlier one, though it may have better evidence.
func Watch(ctx context.Context, n *flat.Net, budget analysis.Budget, early func(*Report)) *Report {
	return Auto.Watch(ctx, n, budget, early)
}

// Watch is [Watch] by this engine. With a nil early, it is [Check].
func (e Engine) Watch(ctx context.Context, n *flat.Net, budget analysis.Budget, early func(*Report)) *Report {
	c := e.fitting(ctx, n, budget).newChecker(ctx, n, budget, early)
	defer c.prover.stop()
	defer c.stopRival()
	c.search()
	return c.finish()
}

// A checker gathers the findings of all methods, and makes reports of them.
type checker struct {
	*study
	prover    *prover
	scouted   *scouting // nil until the net turns out large
	terminals *Report   // the verdicts that terminal components give; nil until then
	settled   bool      // the state space has answered everything
	saved     []model.Query
	questions []*question

	deadlock analysis.Verdict // the nearest one, once it is described
	early    func(*Report)
	due      time.Time
}

func (e Engine) newChecker(ctx context.Context, n *flat.Net, budget analysis.Budget, early func(*Report)) *checker {
	c := &checker{study: e.newStudy(ctx, n, budget), early: early, due: time.Now().Add(50 * time.Millisecond)}
	c.prover, c.task.verdicts = newProver(c.study), true
	c.space.Census, c.space.Reserve = space.NewCensus(c.net, mostPairs), checkReserve
	for q := range model.All[model.Query](n.Drawn) {
		c.saved, c.questions = append(c.saved, q), append(c.questions, c.ask(q.Formula))
		c.space.Reserve, c.task.formulas = ctl.Reserve, append(c.task.formulas, q.Formula)
	}
	return c
}

// search lists markings. Once that takes a while, and may be watched or cut short, it
// brings in the other methods.
func (c *checker) search() {
	for start := time.Now(); c.advance(); c.publish() {
		c.pursue(c.questions, false)
		if c.sampled() {
			return
		}
		slow := c.space.Len() >= largeSpace || time.Since(start) > 100*time.Millisecond
		if slow && (c.early != nil || c.limited()) || c.space.Len() >= endless {
			if c.prover.start(); c.space.Len() >= scoutedMarkings {
				c.scout()
			}
		}
	}
}

func (c *checker) finish() *Report {
	switch {
	case c.complete():
		c.prover.stop()
	case c.engine != Symbolic:
		c.scout()
		if c.adopt(c.questions); !c.outrun() {
			c.pursue(c.questions, true)
		}
	}
	c.publish()
	c.awaitRival(c.publish)
	if c.adopt(c.questions); c.engine == Symbolic {
		return c.report()
	}
	c.findTerminals()
	if !c.complete() && !c.drawn().done {
		c.prover.finish(c.publishNow)
	}
	c.conclude(c.questions, c.prover)
	return c.report()
}

// publishNow comes before a step that may be long.
func (c *checker) publishNow() {
	if c.early != nil {
		c.due = time.Now()
		c.publish()
	}
}

// publish makes a report now and then even if nobody listens, as that leaves its
// paths at hand should the space be damaged by a stop.
func (c *checker) publish() {
	if time.Now().Before(c.due) || c.ctx.Err() != nil {
		return
	}
	start := time.Now()
	c.adopt(c.questions)
	r := c.report()
	if r.Partial = true; c.rival != nil {
		c.rival.known.Store(r)
	}
	if c.early != nil {
		c.early(r)
	}
	c.due = time.Now().Add(100*time.Millisecond + 10*time.Since(start))
}

func (s *study) blank() *Report {
	r := &Report{Transitions: make([]TransitionReport, len(s.net.Transitions))}
	if s.net.Families != nil {
		r.Families = make([]TransitionReport, len(s.net.Families))
	}
	return r
}

// verdicts lists those of r, in a fixed order.
func (r *Report) verdicts() []*analysis.Verdict {
	list := []*analysis.Verdict{
		&r.Bounded, &r.Safe, &r.DeadlockFree, &r.QuasiLive, &r.Live, &r.Conform, &r.Reversible, &r.HomeState, &r.Persistent,
	}
	for _, reports := range [][]TransitionReport{r.Transitions, r.Families} {
		for i := range reports {
			list = append(list, &reports[i].QuasiLive, &reports[i].Live)
		}
	}
	return list
}

// merge fills the open verdicts of r with those of another method, which may be nil.
// It also takes a witness that is shorter, or the only one.
func (r *Report) merge(other *Report) {
	if other == nil {
		return
	}
	theirs := other.verdicts()
	for i, v := range r.verdicts() {
		if v.Answer == analysis.Unknown || v.Answer == theirs[i].Answer && sooner(*theirs[i], *v) {
			*v = *theirs[i]
		}
	}
}

func (c *checker) report() *Report {
	r := c.blank()
	drawn := c.drawn()
	if r.Counts = c.counts(); c.engine != Symbolic {
		c.addSearch(r)
	}
	if r.merge(c.terminals); !c.settled {
		c.scouted.addTo(r)
		r.merge(drawn.report)
	}
	if !c.settled && !drawn.done && c.engine != Symbolic {
		c.prover.addTo(r)
	}
	c.derive(r)
	open := c.unknown()
	for _, v := range r.verdicts() {
		if settle(v, open); v.Answer == analysis.Unknown && r.Stopped == nil {
			r.Stopped = c.ctx.Err()
			if drawn.counts != nil && !c.complete() {
				r.Stopped = cmp.Or(r.Stopped, drawn.stopped)
			}
		}
	}
	r.Queries = make([]QueryReport, len(c.saved))
	for i, q := range c.questions {
		r.Queries[i] = QueryReport{c.saved[i], q.result(open)}
	}
	return r
}

// addSearch adds what single markings show, and what their absence does.
func (c *checker) addSearch(r *Report) {
	s, census, method := c.space, c.space.Census, bySearch
	if c.complete() {
		method = byStateSpace
		r.Safe = yes(method, alwaysSafe)
		r.DeadlockFree = yes(method, neverStuck)
		r.Persistent = yes(method, neverDisabled)
	}
	if s.UnsafeAt >= 0 {
		r.Safe = c.unsafe(method, c.path(s.UnsafeAt))
	}
	if len(s.Dead) > 0 {
		if c.deadlock.Witness == nil {
			c.deadlock = c.deadlocked(method, c.path(int(s.Dead[0])))
		}
		r.DeadlockFree, r.DeadlockFree.Method = c.deadlock, method
	}
	if len(s.Dead) > 1 {
		r.HomeState = no(method, twoDeadlocks,
			analysis.Evidence{Witness: r.DeadlockFree.Witness})
	}
	for t, at := range census.EnabledAt {
		if at >= 0 {
			r.Transitions[t].QuasiLive = c.fires(method, t, c.path(at))
		} else if c.complete() {
			r.Transitions[t].QuasiLive = c.dead(method, t)
		}
	}
	r.Conflicts, r.Concurrent = c.pairs(census.Conflicts), c.pairs(census.Concurrent)
	if len(census.Conflicts) > 0 {
		first := census.Conflicts[0]
		r.Persistent = c.conflict(method, first.A, first.B, c.path(first.At))
	}
}

func (c *checker) path(i int) []int { return c.space.Path(c.ctx, i) }

func (c *checker) pairs(found []space.Pair) Pairs {
	pairs := Pairs{List: make([]Pair, len(found)), Complete: c.complete() && len(found) < mostPairs}
	for i, pair := range found {
		pairs.List[i] = Pair{pair.A, pair.B, c.path(pair.At)}
	}
	pairs.List = slices.DeleteFunc(pairs.List, func(p Pair) bool { return p.Witness == nil })
	pairs.Complete = pairs.Complete && len(pairs.List) == len(found)
	return pairs
}
