package behavior

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/ctl"
	"github.com/jeton/jeton/analysis/behavior/internal/probe"
	"github.com/jeton/jeton/analysis/behavior/internal/space"
	"github.com/jeton/jeton/analysis/coverability"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

const (
	proofTime    = 2 * time.Second // for each method, unless the caller has set a time limit
	abstractWork = 4_000_000
)

// A prover runs the methods that speak of all markings without listing them. Those
// that rest on structure run beside the search, so that they have spoken by the time
// it is stopped.
type prover struct {
	*study
	cancel     context.CancelFunc // nil until started
	running    space.Crew
	structural atomic.Pointer[structuralProofs]

	cover       *coverability.Set
	abstraction *probe.Abstraction
}

func newProver(s *study) *prover { return &prover{study: s} }

// allowance returns a context for one method.
func allowance(ctx context.Context) (context.Context, context.CancelFunc) {
	limit := proofTime
	if deadline, ok := ctx.Deadline(); ok {
		limit = max(limit, time.Until(deadline)/3)
	}
	return context.WithTimeout(ctx, limit)
}

func (p *prover) quiet() analysis.Budget { return analysis.Budget{Memory: p.share.Memory, Workers: 1} }

func (p *prover) start() {
	if p.cancel == nil {
		var ctx context.Context
		ctx, p.cancel = context.WithCancel(p.ctx)
		p.running.Go(func() { p.proveByStructure(ctx) })
	}
}

func (p *prover) stop() {
	if p.cancel != nil {
		p.cancel()
		p.running.Wait()
	}
}

// finish runs every method that applies, and waits for them. It calls slow, on this
// goroutine, if that takes a while.
func (p *prover) finish(slow func()) {
	if p.ctx.Err() != nil {
		return
	}
	p.start()
	var cover *coverability.Set
	pumping := p.infinite() || p.stopped == errEndless
	if pumping {
		p.running.Go(func() {
			ctx, cancel := allowance(p.ctx)
			defer cancel()
			cover = coverability.MinimalSet(ctx, p.net, p.quiet())
		})
	}
	if !p.running.EndsWithin(50 * time.Millisecond) {
		slow()
	}
	if p.running.Wait(); !pumping {
		return
	}
	if p.cover = cover; cover.Bounded.Answer == analysis.No && !p.infinite() {
		p.unbounded = cover.Bounded
	}
	p.abstraction = probe.Abstract(p.ctx, p.net, p.limits(), abstractWork)
}

// limits returns a proven bound for each place, or [flat.Unlimited].
func (p *prover) limits() []int64 {
	limits, structural := make([]int64, len(p.net.Places)), p.structural.Load()
	for i, place := range p.net.Places {
		limits[i] = place.Capacity
		if structural != nil {
			limits[i] = min(limits[i], structural.bounds.Max[i])
		}
		if p.cover != nil {
			limits[i] = min(limits[i], p.cover.Bounds[i].Most)
		}
	}
	return limits
}

func (p *prover) addTo(r *Report) {
	if structural := p.structural.Load(); structural != nil {
		p.addStructure(r, structural)
	}
	for i, limit := range p.limits() {
		if limit != flat.Unlimited {
			r.Bounds[i].limit(big.NewInt(limit))
		}
	}
	if p.cover != nil {
		p.addCover(r)
	}
	if a := p.abstraction; a != nil {
		if a.DeadlockFree {
			settle(&r.DeadlockFree, yes(byAbstraction, neverStuck))
		}
		if a.Persistent {
			settle(&r.Persistent, yes(byAbstraction, neverDisabled))
		}
		for t := range r.Transitions {
			if a.Dead[t] {
				settle(&r.Transitions[t].QuasiLive, p.dead(byAbstraction, t))
			} else if a.Live[t] {
				settle(&r.Transitions[t].Live, p.live(byAbstraction, t))
			}
		}
	}
	for t, tr := range p.net.Transitions {
		if len(tr.Tests) > 0 {
			continue
		}
		settle(&r.DeadlockFree, yes(byStructure, words.Say("%s needs no tokens, so something can always fire.", tr.Name)))
		if !p.net.Prioritized() {
			settle(&r.Transitions[t].Live, p.live(byStructure, t))
		}
	}
}

func (p *prover) addCover(r *Report) {
	settle(&r.Bounded, p.cover.Bounded)
	for i, b := range p.cover.Bounds {
		if b.Least == coverability.Omega {
			r.Bounds[i].Kind = Infinite
		} else {
			r.Bounds[i].reach(b.Least)
		}
	}
	for t, fires := range p.cover.Fires {
		if v := &r.Transitions[t].QuasiLive; fires == analysis.No {
			settle(v, p.dead(byCoverability, t))
		} else if fires == analysis.Yes {
			settle(v, p.fires(byCoverability, t, nil))
		}
	}
}

// enclosures returns lists of boxes, each list holding every reachable marking, with
// the method that says so.
func (p *prover) enclosures() (lists [][]ctl.Box, methods []words.Phrase) {
	r := p.blank()
	r.Counts = p.counts()
	p.addTo(r)
	free, empty := r.DeadlockFree.Answer == analysis.Yes, make(flat.Marking, len(p.net.Places))
	add := func(method words.Phrase, boxes []ctl.Box) {
		for i := range boxes {
			boxes[i].DeadlockFree = free
		}
		lists, methods = append(lists, boxes), append(methods, method)
	}
	if p.cover == nil {
		add(byInvariants, []ctl.Box{{Low: empty, High: p.limits()}})
		return lists, methods
	}
	boxes := []ctl.Box{{Low: empty, High: p.limits()}}
	if p.cover.Complete.Answer == analysis.Yes {
		boxes = nil
		for _, m := range p.cover.Markings {
			boxes = append(boxes, ctl.Box{Low: empty, High: flat.Marking(m)})
		}
	}
	add(byCoverability, boxes)
	if a := p.abstraction; a != nil {
		boxes = nil
		for _, m := range a.Markings {
			high := slices.Clone(m)
			for i := range high {
				if high[i] == a.Ceilings[i] {
					high[i] = flat.Unlimited
				}
			}
			boxes = append(boxes, ctl.Box{Low: m, High: high})
		}
		add(byAbstraction, boxes)
	}
	return lists, methods
}
