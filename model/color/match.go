package color

import (
	"context"
	"errors"
	"slices"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// An InfiniteError reports a variable that nothing confines to finitely many colors.
type InfiniteError struct {
	Transition *Transition
	Variable   Variable
}

// Text names the variable.
func (e *InfiniteError) Text() words.Text {
	return words.Say("the variable %s of %s can be any color of the infinite set %s", expr.Quote(e.Variable.Name), expr.Quote(e.Transition.Name), e.Variable.Set)
}

func (e *InfiniteError) Error() string { return e.Text().String() }

// ErrEffort reports a search that used up its effort.
var ErrEffort = words.Errorf("there are too many colors to try")

// A Search says where to look for bindings.
type Search struct {
	// In, unless nil, must hold the colors that the arcs take and read.
	In Marking
	// With, unless it is none, is a color of the place At that one of those
	// arcs must name.
	With Value
	At   int
	// Given, unless nil, has for each variable its color or none.
	Given []Value
	// Effort, unless nil, counts down for each color that is tried.
	Effort *int64
}

// A needle is a term whose color an arc is sure to take or read.
type needle struct {
	place int
	*expr.Expr
	set  *Set
	term term
}

// A step gives variables each of their next values in turn, or tests them. It
// returns false to end the search.
type step func(r *run, next func() bool) bool

type run struct {
	Search
	env
	ctx   context.Context
	tried int
}

func (r *run) tick() bool {
	if r.tried++; r.tried%1024 == 0 && r.ctx.Err() != nil {
		r.fail(r.ctx.Err())
	}
	if r.Effort != nil {
		if *r.Effort--; *r.Effort < 0 {
			r.fail(ErrEffort)
		}
	}
	return r.fatal == nil
}

// Match yields candidates for the bindings of t, until yield returns false. It takes
// the colors of variables from tokens and equations where it can, tries those of
// their sets otherwise, and applies each part of the guard as soon as it can. Every
// binding that the search allows is among the candidates, perhaps more than once;
// [Transition.Firing] and [Transition.Obstacle] have the last word on each.
func (t *Transition) Match(ctx context.Context, s Search, yield func(Binding) bool) error {
	key := planKey{tokens: s.In != nil, seed: -1}
	for _, v := range s.Given {
		key.given += map[bool]string{false: "-", true: "x"}[v != ""]
	}
	if s.With == "" {
		_, err := t.follow(ctx, key, s, yield)
		return err
	}
	for key.seed = range t.needles {
		if t.needles[key.seed].place == s.At {
			if more, err := t.follow(ctx, key, s, yield); !more {
				return err
			}
		}
	}
	return nil
}

// Needs reports whether an arc of t is sure to take or read a color that it names in
// a place, so that a search With that place's colors finds something.
func (t *Transition) Needs(place int) bool {
	return slices.ContainsFunc(t.needles, func(n needle) bool { return n.place == place })
}

type planKey struct {
	tokens bool
	seed   int
	given  string
}

func (t *Transition) follow(ctx context.Context, key planKey, s Search, yield func(Binding) bool) (more bool, err error) {
	cached, ok := t.plans.Load(key)
	if !ok {
		cached, _ = t.plans.LoadOrStore(key, t.plan(key))
	}
	r := &run{Search: s, env: *t.env(""), ctx: ctx}
	for i, v := range s.Given {
		if r.values[t.Variables[i].slot] = v; v != "" && !t.Variables[i].Set.contains(v) {
			return true, nil
		}
	}
	values := make([]Value, len(t.Variables))
	next := func() bool {
		for i, v := range t.Variables {
			values[i] = r.values[v.slot]
		}
		return yield(Bind(values...))
	}
	for _, step := range slices.Backward(cached.([]step)) {
		then := next
		next = func() bool { return step(r, then) }
	}
	more = next()
	if infinite := (*InfiniteError)(nil); r.fatal != nil && r.fatal != ctx.Err() && !errors.As(r.fatal, &infinite) {
		return false, t.blame(r.fatal)
	}
	return more && r.fatal == nil, r.fatal
}
