package explore

import (
	"errors"
	"slices"

	"github.com/jeton/jeton/analysis/control/internal/bdd"
	"github.com/jeton/jeton/analysis/control/internal/zone"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// A reaction is followed by recursion, as deep as maxDepth calls; all of them together
// take at most maxSteps steps.
const (
	maxDepth = 30_000
	maxSteps = 5_000_000
)

// A branch is one controller part-way through a reaction. Its slices are shared with
// other branches.
type branch struct {
	Part
	broken []bool // by timer
	steps  *trail
	watch  control.Watch
}

type trail struct {
	step   []int
	before *trail
}

func (t *trail) list() (steps [][]int) {
	for ; t != nil; t = t.before {
		steps = append(steps, t.step)
	}
	slices.Reverse(steps)
	return steps
}

// A reaction is that of one controller, with what follows once it has settled.
type reaction struct {
	*Graph
	c        *control.Controller
	part     int
	observer Observer
	settled  func(Moment, branch)
}

type candidate struct {
	transition int
	where      bdd.Node
}

// react follows every way in which the controllers, one after the other, can react.
func (g *Graph) react(at Moment, parts []Part, z zone.Zone) {
	var next func(at Moment, done []branch, offset int)
	next = func(at Moment, done []branch, offset int) {
		i := len(done)
		if i == len(parts) {
			g.arrive(at, done, z)
			return
		}
		r := &reaction{Graph: g, c: g.Controllers[i], part: i}
		if i == 0 {
			r.observer = g.Observer
		}
		r.settled = func(at Moment, b branch) { next(at, append(slices.Clip(done), b), offset+len(b.Due)) }
		b := branch{Part: parts[i], broken: make([]bool, len(r.c.Timers))}
		b.Due = slices.Clone(b.Due)
		for k := range b.Due {
			b.Due[k] = b.Due[k] || slices.Contains(at.Due, offset+k)
		}
		r.step(at, b)
	}
	next(at, nil, 0)
}

// assume narrows the samples to those that facts, by place, allow in b.
func (r *reaction) assume(at *Moment, b branch, facts []bdd.Node) bool {
	if r.part == 0 && at.visit >= 0 {
		for p, fact := range facts {
			if b.Marking[p] > 0 {
				at.Guard = r.And(at.Guard, fact)
			}
		}
	}
	return at.Guard != bdd.False
}

func (r *reaction) step(at Moment, b branch) {
	r.Spend(0)
	if r.steps++; r.steps > maxSteps {
		r.Abort(ErrTooLarge)
	}
	if !r.assume(&at, b, r.weak) {
		return
	}
	var candidates []candidate
	state := b.State()
	for _, t := range r.c.Order {
		if !r.c.Net.Transitions[t].Ready(b.Marking) {
			continue
		}
		rule, where := &r.c.Rules[t], bdd.False
		if rule.On == nil || b.steps == nil && at.visit >= 0 {
			where = r.And(at.Guard, r.And(r.Truth(rule.When, state), r.Truth(rule.On, state)))
		}
		if r.observer.Ready != nil {
			r.observer.Ready(t, where)
		}
		if where != bdd.False && (rule.Timer < 0 || b.Due[rule.Timer]) {
			candidates = append(candidates, candidate{t, where})
		}
	}
	if r.depth += len(candidates) + 1; r.depth > maxDepth && b.steps != nil {
		r.fault(at, &control.Fault{Kind: control.PastLimit, Reason: words.Say("a reaction takes thousands of steps")})
	} else {
		r.serve(at, b, candidates, make([]bool, len(r.c.Rules)), nil)
	}
	r.depth -= len(candidates) + 1
}

// serve splits the samples by which of the candidates fire.
func (r *reaction) serve(at Moment, b branch, candidates []candidate, fires []bool, step []int) {
	if len(candidates) == 0 {
		if step != nil {
			if r.observer.Step != nil {
				r.observer.Step(at, step)
			}
			r.act(at, b, step, nil)
		} else if r.assume(&at, b, r.firm) {
			r.settled(at, b)
		}
		return
	}
	t, with, without := candidates[0].transition, at, at
	with.Guard = r.And(at.Guard, candidates[0].where)
	if with.Guard != bdd.False && r.c.Denied(b.Marking, fires, t) != nil {
		if r.observer.Denied != nil {
			r.observer.Denied(with, b.Marking, fires, t)
		}
		with.Guard = bdd.False
	}
	if without.Guard = r.Without(at.Guard, with.Guard); without.Guard != bdd.False {
		r.serve(without, b, candidates[1:], fires, step)
	}
	if with.Guard != bdd.False {
		fires[t] = true
		r.serve(with, b, candidates[1:], fires, append(slices.Clip(step), t))
		fires[t] = false
	}
}

type assignment struct {
	variable int
	value    int64
}

// act splits the samples by the values that the step's actions assign, then takes it.
func (r *reaction) act(at Moment, b branch, step []int, done []assignment) {
	for _, t := range step {
		for _, action := range r.c.Rules[t].Actions {
			if slices.ContainsFunc(done, func(a assignment) bool { return a.variable == action.Variable }) {
				continue
			}
			for _, c := range r.cases(action.Value, b.State()) {
				here := at
				if here.Guard = r.And(at.Guard, c.where); here.Guard == bdd.False {
					continue
				} else if fault := r.c.RangeFault(t, action.Variable, c.value); fault != nil {
					r.fault(here, fault)
				} else {
					r.act(here, b, step, append(slices.Clip(done), assignment{action.Variable, c.value}))
				}
			}
			return
		}
	}
	marking, broken, err := r.c.Move(b.Marking, step)
	if fault := (*control.Fault)(nil); errors.As(err, &fault) {
		r.fault(at, fault)
		return
	}
	b.Part = Part{marking, slices.Clone(b.Values), slices.Clone(b.Due)}
	b.broken, b.steps = slices.Clone(b.broken), &trail{step, b.steps}
	for _, a := range done {
		b.Values[a.variable] = a.value
	}
	for _, k := range broken {
		b.broken[k], b.Due[k] = true, false
	}
	if r.observer.Marking != nil {
		r.observer.Marking(at, marking)
	}
	if fault := b.watch.After(r.c, step, b.Marking, b.Values, b.Due); fault != nil {
		r.fault(at, fault)
		return
	}
	r.step(at, b)
}

func (r *reaction) fault(at Moment, f *control.Fault) {
	if from := r.From(at); from >= 0 {
		r.Spend(100)
		r.Nodes[from].Failures = append(r.Nodes[from].Failures, at)
	}
	if r.Fault != nil {
		r.Fault(at, r.part, f)
	}
}
