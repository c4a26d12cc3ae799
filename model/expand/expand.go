// Package expand turns a drawn net into the plain one that it stands for, by
// unfolding its colors, and folds a plain net into a colored one.
//
// A full unfolding has a place for each color of each place, and a transition for
// each binding. A pruned one keeps what can occur if tokens are never used up: a
// least fixed point, found by matching each new color against those known. Where
// infinite sets make that endless, the reachable markings are visited instead, and
// the bindings that they enable are kept. All three behave alike.
package expand

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// The limits of an unfolding.
const (
	MaxNodes = 500_000
	maxArcs  = 5_000_000

	fullNodes   = 50_000  // up to which Flat does not prune
	maxMarkings = 200_000 // that are visited for a net with an infinite set
	effort      = 100     // colors tried for each node allowed
)

// PrunedNote tells the user what a pruned unfolding means for the results.
const PrunedNote = "Colors and bindings that can never occur were left out of the unfolding. Behavior is the same; results on structure are about what remains."

// A SizeError reports an unfolding beyond the limits.
type SizeError struct {
	// The size of the full unfolding. With Guarded, Transitions counts the bindings
	// before the guards.
	Places, Transitions *big.Int
	Guarded             bool
}

func (e *SizeError) Error() string {
	upTo := ""
	if e.Guarded {
		upTo = words.Say("up to ").String()
	}
	return words.Say("the unfolding is too large: it would have %s places and %s%s transitions, and the limit is 500,000 nodes and 5,000,000 arcs", grouped(e.Places), upTo, grouped(e.Transitions)).String()
}

func grouped(n *big.Int) string {
	digits := n.String()
	if len(digits) > 18 {
		return fmt.Sprintf("about 10^%d", len(digits)-1)
	}
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// An InfiniteError reports a net that an infinite color set keeps from unfolding.
type InfiniteError struct {
	Item   model.ID // a place or a transition that uses the set
	Reason string
}

func (e *InfiniteError) Error() string { return e.Reason }

var errLimit = words.Errorf("a limit was reached")

// Options say how to unfold.
type Options struct {
	// Prune leaves out bindings that can never fire and colors that never occur,
	// though not all of them. A net with an infinite set is always pruned.
	Prune bool
	// Layout puts the parts of each node in a block, where the node was. That is
	// quick at any size, and ignores the arcs: a small result is better arranged anew.
	Layout bool
}

// Flat returns the flat form of any drawn net, whose subnets it flattens first. A colored net is unfolded: in full if
// that gives at most 50,000 nodes, else pruned. The error is the context's,
// [color.TypeErrors], a [*SizeError], an [*InfiniteError], or names a binding whose
// clocks or numbers are out of range.
func Flat(ctx context.Context, drawn *model.Net) (*flat.Net, error) {
	return expand(drawn, func(s *color.System) (*flat.Net, error) {
		if size, infinite := measure(s); infinite == nil {
			if u, err := full(ctx, s, size, fullNodes); err == nil {
				return u.build(ctx, false)
			} else if !limited(err) {
				return nil, err
			}
		}
		return unfold(ctx, s, Options{Prune: true})
	})
}

// Unfold is [Flat] with the choices left to the caller. The plain net is the result's Drawn.
func Unfold(ctx context.Context, drawn *model.Net, o Options) (*flat.Net, error) {
	return expand(drawn, func(s *color.System) (*flat.Net, error) { return unfold(ctx, s, o) })
}

// expand flattens the subnets, and leaves a net with colors to colored.
func expand(drawn *model.Net, colored func(*color.System) (*flat.Net, error)) (*flat.Net, error) {
	drawn, _, err := drawn.Flatten()
	if err != nil {
		return nil, err
	}
	if !drawn.Colored() {
		return flat.Compile(drawn), nil
	}
	s, err := color.Compile(drawn)
	if err != nil {
		return nil, err
	}
	return colored(s)
}

func limited(err error) bool { return errors.Is(err, errLimit) || errors.Is(err, color.ErrEffort) }

func unfold(ctx context.Context, s *color.System, o Options) (*flat.Net, error) {
	var u *unfolding
	var err error
	size, infinite := measure(s)
	switch {
	case infinite != nil:
		u, err = unfoldInfinite(ctx, s, infinite)
	case o.Prune:
		u, err = possible(ctx, s, MaxNodes)
	default:
		u, err = full(ctx, s, size, MaxNodes)
	}
	if limited(err) {
		return nil, size
	}
	if err != nil {
		return nil, err
	}
	return u.build(ctx, o.Layout)
}

func unfoldInfinite(ctx context.Context, s *color.System, infinite *InfiniteError) (*unfolding, error) {
	var free *color.InfiniteError
	endless := func(err error) bool {
		return limited(err) || errors.Is(err, color.ErrOverflow) || errors.As(err, &free)
	}
	u, err := possible(ctx, s, fullNodes)
	if endless(err) {
		u, err = reachable(ctx, s)
	}
	switch {
	case errors.As(err, &free):
		return nil, &InfiniteError{free.Transition.Origin, free.Error()}
	case errors.Is(err, color.ErrOverflow):
		infinite.Reason += words.Say(", and %s", err).String()
	case limited(err):
		infinite.Reason += words.Say(", and the search of the markings reached its limit").String()
	default:
		return u, err
	}
	return nil, infinite
}

// measure returns the size of the full unfolding, or why it has none.
func measure(s *color.System) (*SizeError, *InfiniteError) {
	size := &SizeError{Places: new(big.Int), Transitions: new(big.Int)}
	for _, p := range s.Places {
		n := p.Set.Size()
		if n == nil {
			return nil, &InfiniteError{p.Origin, words.Say("%s has the infinite color set %s", s.Drawn.Describe(p.Origin), p.Set).String()}
		}
		size.Places.Add(size.Places, n)
	}
	for _, t := range s.Transitions {
		n := t.Candidates()
		if n == nil {
			return nil, &InfiniteError{t.Origin, words.Say("%s has a variable of an infinite color set", s.Drawn.Describe(t.Origin)).String()}
		}
		size.Transitions.Add(size.Transitions, n)
		size.Guarded = size.Guarded || t.Guarded()
	}
	return size, nil
}
