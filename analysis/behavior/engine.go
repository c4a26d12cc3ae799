package behavior

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/space"
	"github.com/jeton/jeton/model/flat"
)

// An Engine is a way to explore markings. The package's functions use [Auto].
type Engine uint8

// The engines.
const (
	Auto     Engine = iota // lists markings, and once they are many builds diagrams too
	Explicit               // builds no diagrams
	Symbolic               // builds diagrams only, unless a first look shows the net to be unbounded
)

// How Auto shares its time, by the markings listed.
const (
	rivalSpace = 1 << 14 // the diagrams start
	rivalWork  = 1 << 22 // or when markings times nodes come to this
	smallSpace = 1 << 17 // so few are listed to the end anyway, for the shortest witnesses
	longList   = 1 << 21 // the listing rests half of the time
	vastSpace  = 1 << 28 // so many are not listed any further

	slice = 20 * time.Millisecond // of listing, between looks at the diagrams
)

// A rival is the work on diagrams, which goes on beside the listing.
type rival struct {
	cancel  context.CancelFunc
	running space.Crew
	ended   chan struct{}

	found atomic.Pointer[findings] // never nil
	known atomic.Pointer[Report]   // what the other methods have, and it need not find; may be nil
	vast  atomic.Bool              // it has seen more markings than can be listed in a minute
	alone atomic.Bool              // the listing has ended, and no longer reports progress
}

// Findings are what the diagrams have shown so far. They are not changed once published.
type findings struct {
	counts  *Counts // nil until they are known
	report  *Report // nil until there is a verdict
	answers []answered
	done    bool  // nothing is left open
	stopped error // why not, in the end
}

// states returns the number of markings, capped for a word, or 0 if it is not known.
func (f *findings) states() int64 {
	switch {
	case f.counts == nil:
		return 0
	case f.counts.States.Value.IsInt64():
		return f.counts.States.Value.Int64()
	}
	return math.MaxInt64
}

// startRival does nothing if the diagrams have been started, or are not to be.
func (s *study) startRival() {
	if s.rival != nil || s.engine == Explicit || s.infinite() || s.ctx.Err() != nil {
		return
	}
	ctx, cancel := context.WithCancel(s.ctx)
	r := &rival{cancel: cancel, ended: make(chan struct{})}
	r.found.Store(&findings{})
	d := &diagrams{study: &study{ctx: ctx, net: s.net, budget: s.share, engine: s.engine}, rival: r, task: s.task}
	d.budget.Progress = func(p analysis.Progress) {
		if r.alone.Load() {
			s.budget.Report(p)
		}
	}
	s.rival = r
	r.running.Go(func() {
		defer close(r.ended)
		d.run()
	})
}

// stopRival waits for the diagrams to stop.
func (s *study) stopRival() {
	if s.rival != nil {
		s.rival.cancel()
		s.rival.running.Wait()
	}
}

// drawn returns the findings of the diagrams, which may not have been started.
func (s *study) drawn() *findings {
	if s.rival == nil {
		return &findings{}
	}
	return s.rival.found.Load()
}

// wait reports whether the diagrams end within some time.
func (r *rival) wait(limit time.Duration) bool {
	select {
	case <-r.ended:
		return true
	case <-time.After(limit):
		return false
	}
}

// outrun reports whether the diagrams have made further listing pointless.
func (s *study) outrun() bool {
	f := s.drawn()
	return f.states() > smallSpace && f.done || f.states() >= vastSpace && s.space.Len() >= largeSpace && f.stopped == nil
}

// expand lists markings up to a limit. Beside a rival it does so in slices, rests
// between them once the list is long, and ends early if it is outrun.
func (s *study) expand(limit int) error {
	if s.rival == nil {
		return s.space.Expand(s.ctx, limit)
	}
	for s.space.Expanded < limit && !s.space.Complete() && !s.outrun() {
		start, from := time.Now(), s.space.Expanded
		if err := s.space.Expand(s.ctx, min(limit, from+s.stride)); err != nil {
			return err
		}
		took := time.Since(start)
		if took > 2*slice {
			s.stride = max(s.stride/2, firstStage)
		} else if took < slice && s.space.Expanded-from == s.stride {
			s.stride *= 2
		}
		if s.rival.vast.Load() && s.space.Len() >= largeSpace && (s.wandered || !s.canGrow) {
			s.rival.wait(10 * took)
		} else if s.space.Len()*(1+len(s.net.Places)/256) >= longList {
			s.rival.wait(took)
		}
	}
	return nil
}

// awaitRival comes after the listing. It lets the diagrams finish if they can still add
// something, and calls meanwhile a few times a second.
func (s *study) awaitRival(meanwhile func()) {
	defer s.stopRival()
	if s.complete() || s.infinite() {
		return
	}
	if s.startRival(); s.rival == nil {
		return
	}
	s.rival.alone.Store(true)
	for start := time.Now(); !s.rival.wait(50 * time.Millisecond); meanwhile() {
		if s.stopped == errEndless && time.Since(start) > proofTime && s.drawn().counts == nil {
			return
		}
	}
}

// fitting returns e, or Explicit in place of Symbolic if n is soon shown to be
// unbounded, as no diagram holds infinitely many markings.
func (e Engine) fitting(ctx context.Context, n *flat.Net, budget analysis.Budget) Engine {
	if e != Symbolic {
		return e
	}
	s := Explicit.newStudy(ctx, n, analysis.Budget{Memory: budget.Memory, Workers: 1})
	for s.canGrow && !s.infinite() && !s.many() && s.advance() {
	}
	if s.canGrow && !s.infinite() && !s.complete() {
		s.wanderForPump()
	}
	if s.infinite() {
		return Explicit
	}
	return e
}

// many reports whether enough markings are listed for diagrams to be worth a try.
func (s *study) many() bool {
	return s.space.Len() >= rivalSpace || s.space.Len()*(len(s.net.Places)+len(s.net.Transitions)) >= rivalWork
}
