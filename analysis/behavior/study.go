package behavior

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/probe"
	"github.com/jeton/jeton/analysis/behavior/internal/space"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// The methods of verdicts.
const (
	byStateSpace   words.Phrase = "state space"
	byDiagram      words.Phrase = "decision diagram"
	bySearch       words.Phrase = "search"
	byWalk         words.Phrase = "random walk"
	byPump         words.Phrase = "pumping loop"
	byStructure    words.Phrase = "structure"
	byInvariants   words.Phrase = "invariants"
	byCoverability words.Phrase = "coverability"
	byAbstraction  words.Phrase = "counter abstraction"
	byNothing      words.Phrase = "none"
)

// Sizes of the search, in markings.
const (
	firstStage = 64
	longStage  = 1 << 19
	largeSpace = 1 << 16 // from here on other methods are worth their time
	endless    = 1 << 22 // where a search without limits gives up on a place that keeps filling
)

var errEndless = words.Errorf("places keep filling, but no loop is shown to fill them forever; set a time limit to search on")

// A study is the listing of a net's markings, in stages that are the same on every
// run, with a look for a pump after each.
type study struct {
	ctx    context.Context
	net    *flat.Net
	budget analysis.Budget
	space  *space.Space

	engine Engine
	task   task
	share  analysis.Budget // of the listing, and of the diagrams
	rival  *rival          // nil until the diagrams start
	stride int             // the markings in a slice of time

	stopped      error
	unbounded    analysis.Verdict // no, once a pump is found
	canGrow      bool
	provenBounds func() []int64 // by place, from the structure; computed on the first call
	wandered     bool
}

func (e Engine) newStudy(ctx context.Context, n *flat.Net, budget analysis.Budget) *study {
	n = n.Underlying()
	canGrow := slices.ContainsFunc(n.Transitions, func(t flat.Transition) bool { return space.Gains(&t) })
	bounds := sync.OnceValue(func() []int64 { return linear.StructuralBounds(ctx, n, analysis.Budget{Workers: 1}).Max })
	s := &study{ctx: ctx, net: n, budget: budget, engine: e, share: budget, stride: firstStage, canGrow: canGrow, provenBounds: bounds}
	if e == Auto {
		s.share.Memory = max(budget.Bytes()/2, 1)
	}
	s.space = space.New(n, s.share)
	return s
}

func (s *study) infinite() bool { return s.unbounded.Answer == analysis.No }

// sampled reports whether the markings are infinitely many, and enough of them are
// listed to turn to other methods.
func (s *study) sampled() bool {
	return s.infinite() && (s.space.Expanded >= largeSpace/8 || s.space.Len() >= largeSpace)
}

// limited reports whether the caller has said how far to go.
func (s *study) limited() bool {
	_, timed := s.ctx.Deadline()
	return timed || s.budget.Memory > 0
}

// advance runs one stage, and reports whether there can be another.
func (s *study) advance() bool {
	if s.engine == Symbolic {
		return false
	}
	if s.many() {
		s.startRival()
	}
	done, first := s.space.Expanded, min(firstStage, 1+256*firstStage/(1+len(s.net.Transitions)))
	s.stopped = s.expand(done + min(max(done, first), longStage))
	if s.complete() || s.outrun() {
		return false
	}
	counted := s.drawn().counts != nil
	if s.canGrow && !s.infinite() && !counted && s.ctx.Err() == nil {
		if s.seekPump(); s.infinite() {
			s.stopRival()
		}
	}
	if s.stopped == nil && !s.infinite() && !counted && s.space.Len() >= endless && !s.limited() && s.runaway() {
		s.stopped = errEndless
	}
	return s.stopped == nil
}

func (s *study) complete() bool { return s.space.Complete() && s.stopped == nil }

// seekPump looks at the last steps toward the markings most likely to lie behind a
// pump. It looks further back as the space grows, at a small share of the search's cost.
func (s *study) seekPump() {
	records := s.space.Records()
	reach := min(32+int(math.Sqrt(float64(s.space.Len())))/4, 1500)
	for _, i := range append(records[:min(len(records), 3):min(len(records), 3)], int64(s.space.FullestAt), int64(s.space.Len()-1)) {
		tail := s.space.Tail(int(i), reach)
		if pump := probe.FindPump(s.net, tail, s.space.Marking(nil, int(i))); pump != nil {
			if path := s.space.Path(s.ctx, int(i)); path != nil {
				s.pumped(path, len(path)-len(tail), pump)
				head := path[:min(len(path), reach)] // a long way may pump from its start
				if pump := probe.FindPump(s.net, head, s.replay(head)); pump != nil {
					s.pumped(path, 0, pump)
				}
			}
		}
	}
	if !s.infinite() && !s.wandered && (s.space.Len() >= 4*largeSpace || s.stopped != nil) {
		s.wanderForPump()
	}
}

func (s *study) wanderForPump() {
	s.wandered = true
	probe.Wander(s.ctx, s.net, 100_000, func(w *probe.Walk) bool {
		if tail := w.Steps[max(0, len(w.Steps)-256):]; w.Last {
			w.Work += len(tail) * len(tail) / 4
			if pump := probe.FindPump(s.net, tail, w.Marking); pump != nil {
				s.pumped(w.Steps, len(w.Steps)-len(tail), pump)
			}
		}
		return !s.infinite()
	})
}

// pumped keeps the shortest pump. This one lies in path, counting from offset.
func (s *study) pumped(path []int, offset int, pump *probe.Pump) {
	start, end := offset+pump.Start, offset+pump.End
	if s.infinite() && len(s.unbounded.Witness)+len(s.unbounded.Loop) <= end {
		return
	}
	prefix, loop := path[:start:start], path[start:end:end]
	reason := words.Say("Repeating %s fills %s without limit.", s.sequence(loop), s.places(pump.Places))
	if len(prefix) > 0 {
		reason = words.Say("After %s, repeating %s fills %s without limit.", s.sequence(prefix), s.sequence(loop), s.places(pump.Places))
	}
	s.unbounded = no(byPump, reason, analysis.Evidence{Witness: prefix, Loop: loop, Places: pump.Places})
}

// runaway reports whether a net that pumps cannot settle has a place that is still
// filling, beyond every number that the net mentions.
func (s *study) runaway() bool {
	if s.net.Monotone() || !s.canGrow {
		return false
	}
	initial := slices.Max(s.net.Initial)
	for p, place := range s.net.Places {
		mentioned := initial
		for _, t := range place.Watchers {
			for _, test := range s.net.Transitions[t].Tests {
				mentioned = max(mentioned, test.Min, test.Max%flat.Unlimited)
			}
		}
		if s.space.Bounds[p]/2 > mentioned+1 && s.space.BoundAt[p] > int64(s.space.Len()/4) && s.provenBounds()[p] == flat.Unlimited {
			return true
		}
	}
	return false
}

// Count counts the markings and firings of n. It ends as soon as they are shown to
// be infinitely many, and then knows only some of the bounds.
func Count(ctx context.Context, n *flat.Net, budget analysis.Budget) *Counts {
	return Auto.Count(ctx, n, budget)
}

// Count is [Count] by this engine.
func (e Engine) Count(ctx context.Context, n *flat.Net, budget analysis.Budget) *Counts {
	s := e.fitting(ctx, n, budget).newStudy(ctx, n, budget)
	defer s.stopRival()
	for s.advance() && !s.infinite() {
	}
	s.awaitRival(func() {})
	counts := s.counts()
	if counts.Bounded.Answer == analysis.Unknown {
		counts.Bounded = s.unknown()
	}
	return &counts
}

func (s *study) counts() Counts {
	if found := s.drawn().counts; found != nil && !s.complete() {
		c := *found
		c.Bounds = slices.Clone(c.Bounds)
		return c
	}
	kind := AtLeast
	c := Counts{Stopped: s.stopped, Caveat: Caveat(s.net), Bounded: s.unbounded, Bounds: make([]Figure, len(s.net.Places))}
	if s.engine == Symbolic {
		c.Stopped = cmp.Or(s.drawn().stopped, s.ctx.Err())
	}
	if s.complete() {
		kind = Exact
		c.Bounded = boundedBy(byStateSpace, s.space.MaxPlace)
	}
	for p := range c.Bounds {
		c.Bounds[p] = Figure{Kind: kind, Value: big.NewInt(s.space.Bounds[p])}
	}
	for _, p := range s.unbounded.Places {
		c.Bounds[p].Kind, kind, c.Stopped = Infinite, Infinite, nil
	}
	c.States = Figure{Kind: kind, Value: big.NewInt(int64(s.space.Len()))}
	c.Edges = Figure{Kind: kind, Value: big.NewInt(s.space.Edges)}
	c.MaxPlace = Figure{Kind: kind, Value: big.NewInt(s.space.MaxPlace)}
	c.MaxMarking = Figure{Kind: kind, Value: s.space.MaxMarking()}
	return c
}
