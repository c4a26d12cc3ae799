package explore

import (
	"cmp"
	"slices"

	"github.com/jeton/jeton/analysis/control/internal/bdd"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/simulate/control"
)

// A Logic turns terms into functions of a sample. Each input and event has an odd
// level, in the order in which the conditions first name them, and the level above
// an input's holds its previous value.
type Logic struct {
	*bdd.Space
	Inputs, Events []int // their levels

	c       *control.Controller
	signals []*control.Term // by level / 2
	reads   map[*control.Term]reading
	fixed   map[*control.Term]bdd.Node
	samples bdd.Node // those allowed, once worked out
}

type reading struct{ sample, state bool }

// NewLogic returns the logic of c's signals, which may use about this many bytes.
func NewLogic(c *control.Controller, bytes int64) *Logic {
	l := &Logic{
		Space: bdd.New(bytes), Inputs: make([]int, len(c.Inputs)), Events: make([]int, len(c.Events)),
		c: c, reads: map[*control.Term]reading{}, fixed: map[*control.Term]bdd.Node{},
	}
	place := func(op control.Op, levels []int, i int) {
		if levels[i] == 0 {
			levels[i], l.signals = 2*len(l.signals)+1, append(l.signals, &control.Term{Op: op, Index: i})
		}
	}
	// Inputs that exclude one another are kept together first, or the function of
	// the allowed samples would grow with each such pair.
	for _, term := range slices.AppendSeq(slices.Clone(c.Never), c.Terms()) {
		for leaf := range term.Leaves() {
			if leaf.Op == control.Input {
				place(control.Input, l.Inputs, leaf.Index)
			} else if leaf.Op == control.Event {
				place(control.Event, l.Events, leaf.Index)
			}
		}
	}
	for i := range l.Inputs {
		place(control.Input, l.Inputs, i)
	}
	for i := range l.Events {
		place(control.Event, l.Events, i)
	}
	return l
}

// Signal returns the input or event of a level, and whether it is the previous value.
func (l *Logic) Signal(level int) (signal *control.Term, previous bool) {
	return l.signals[level/2], level%2 == 0
}

// Allowed returns the samples that the user has not ruled out.
func (l *Logic) Allowed() bdd.Node {
	if l.samples == bdd.False {
		allowed := bdd.True
		for _, never := range l.c.Never {
			allowed = l.Without(allowed, l.Truth(never, nil))
		}
		l.samples = allowed
	}
	return l.samples
}

// Quiet returns the sample of the start, in which everything is 0.
func (l *Logic) Quiet() bdd.Node {
	quiet := bdd.True
	for i := range slices.Backward(l.signals) {
		quiet = l.And(l.Literal(2*i+1, false), quiet)
	}
	return quiet
}

func (l *Logic) reading(t *control.Term) reading {
	r, ok := l.reads[t]
	if !ok {
		r = reading{t.Op == control.Input || t.Op == control.Previous || t.Op == control.Event, t.Op == control.Value || t.Op == control.Tokens}
		for _, arg := range t.Args {
			a := l.reading(arg)
			r = reading{r.sample || a.sample, r.state || a.state}
		}
		l.reads[t] = r
	}
	return r
}

// OnSample reports whether t, which may be nil, reads no place and no variable.
func (l *Logic) OnSample(t *control.Term) bool { return t == nil || !l.reading(t).state }

// Truth returns the samples under which t holds with the marking and values of s. A
// nil term always holds.
func (l *Logic) Truth(t *control.Term, s *control.State) bdd.Node {
	if t == nil {
		return bdd.True
	} else if f, ok := l.fixed[t]; ok {
		return f
	}
	f, reads := bdd.False, l.reading(t)
	switch {
	case !reads.sample:
		f = bdd.Node(t.Eval(s))
	case t.Op == control.Input:
		f = l.Literal(l.Inputs[t.Index], true)
	case t.Op == control.Previous:
		f = l.Literal(l.Inputs[t.Index]-1, true)
	case t.Op == control.Event:
		f = l.Literal(l.Events[t.Index], true)
	case t.Op == control.Not:
		f = l.Not(l.Truth(t.Args[0], s))
	case t.Op == control.And:
		f = l.And(l.Truth(t.Args[0], s), l.Truth(t.Args[1], s))
	case t.Op == control.Or:
		f = l.Or(l.Truth(t.Args[0], s), l.Truth(t.Args[1], s))
	default:
		for _, c := range l.cases(t, s) {
			if c.value == 1 {
				f = c.where
			}
		}
	}
	if !reads.state {
		l.fixed[t] = f
	}
	return f
}

type valueCase struct {
	value int64
	where bdd.Node
}

// cases returns each value of a number or a comparison, with the samples that give it.
func (l *Logic) cases(t *control.Term, s *control.State) (cases []valueCase) {
	if !l.reading(t).sample {
		return []valueCase{{t.Eval(s), bdd.True}}
	} else if t.Op == control.Bit {
		f := l.Truth(t.Args[0], s)
		return []valueCase{{0, l.Not(f)}, {1, f}}
	}
	where, right := map[int64]bdd.Node{}, l.cases(t.Args[1], s)
	for _, a := range l.cases(t.Args[0], s) {
		for _, b := range right {
			if both := l.And(a.where, b.where); both != bdd.False {
				v := t.Op.Apply(a.value, b.value)
				where[v] = l.Or(where[v], both)
			}
		}
	}
	if len(where) > 1<<14 {
		l.Abort(ErrTooLarge)
	}
	for v, f := range where {
		cases = append(cases, valueCase{v, f})
	}
	slices.SortFunc(cases, func(a, b valueCase) int { return cmp.Compare(a.value, b.value) })
	return cases
}

// Possible reports whether the terms may hold together in a sample among within, for
// any marking and values. It answers true where there are too many values to try.
func (l *Logic) Possible(within bdd.Node, terms ...*control.Term) bool {
	var free []*control.Term
	size := 1.0
	for _, t := range terms {
		for leaf := range t.Leaves() {
			if (leaf.Op == control.Value || leaf.Op == control.Tokens) && !slices.Contains(free, leaf) {
				free, size = append(free, leaf), size*(float64(leaf.High-leaf.Low)+1)
			}
		}
	}
	if size > 4096 {
		return true
	}
	s := &control.State{Marking: make([]int64, len(l.c.Net.Places)), Values: make([]int64, len(l.c.Variables))}
	for count := range int64(size) {
		for _, leaf := range free {
			values, span := s.Values, leaf.High-leaf.Low+1
			if leaf.Op == control.Tokens {
				values = s.Marking
			}
			values[leaf.Index], count = leaf.Low+count%span, count/span
		}
		f := within
		for _, t := range terms {
			f = l.And(f, l.Truth(t, s))
		}
		if l.Spend(0); f != bdd.False {
			return true
		}
	}
	return false
}

// Formula returns a short condition that holds on one set of samples and not on
// another: nil if that is always, and not ok if it would be too long. A previous
// value appears in rise(m) or fall(m), or else as was(m).
func (l *Logic) Formula(on, off bdd.Node) (formula *expr.Expr, ok bool) {
	cubes, ok := l.Cover(on, off, 24)
	if len(cubes) == 0 {
		return expr.Apply(expr.False), ok
	}
	for _, cube := range cubes {
		var product *expr.Expr
		for i := 0; i < len(cube); i++ {
			literal := cube[i]
			signal, previous := l.Signal(literal.Level)
			names := l.c.Inputs
			if signal.Op == control.Event {
				names = l.c.Events
			}
			factor := expr.Named(names[signal.Index])
			if previous {
				factor = &expr.Expr{Op: expr.Call, Name: "was", Args: []*expr.Expr{factor}}
			}
			if previous && i+1 < len(cube) && cube[i+1] == (bdd.Literal{Level: literal.Level + 1, Value: !literal.Value}) {
				if factor.Name = "rise"; literal.Value {
					factor.Name = "fall"
				}
				i++
			} else if !literal.Value {
				factor = expr.Apply(expr.Not, factor)
			}
			product = Join(expr.And, product, factor)
		}
		formula = Join(expr.Or, formula, product)
	}
	return formula, ok
}

// Join returns a and b under op, or the one that is not nil.
func Join(op expr.Op, a, b *expr.Expr) *expr.Expr {
	switch {
	case a == nil || b == nil:
		return cmp.Or(a, b)
	case b.Op == op: // keeps a chain free of parentheses
		return Join(op, Join(op, a, b.Args[0]), b.Args[1])
	}
	return expr.Apply(op, a, b)
}
