package color

import (
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// maxTokens is the most colors that one multiset may have.
const maxTokens = 1_000_000

var errManyTokens = words.Errorf("a multiset would have more than 1,000,000 colors")

// varies is the size of a multiset that depends on the binding.
const varies = -1

// A bag computes a multiset.
type bag struct {
	add  func(b *env, times int64, out []Token) []Token // appends, in any order
	one  func(*env) Value                               // not nil if it is always one token
	size int64

	// needles are terms whose colors it is sure to contain.
	needles []*expr.Expr
}

func timesSize(a, b int64) int64 {
	if a == varies || b == varies || b != 0 && a > model.MaxCount/b {
		return varies
	}
	return a * b
}

func (b *env) times(m, n int64) int64 {
	if k := timesSize(m, n); k != varies {
		return k
	}
	b.fail(ErrOverflow)
	return 1
}

func (b *env) gather(tokens []Token) Multiset {
	if len(tokens) < 2 {
		return tokens
	}
	return gathered(tokens, func(m, n int64) int64 {
		if m+n > model.MaxCount {
			b.fail(ErrOverflow)
			return m
		}
		return m + n
	})
}

// many reports whether e can only be read as a multiset of colors of want.
func (s scope) many(e *expr.Expr, want *Set) bool {
	return e.Contains(func(x *expr.Expr) bool { return x.Is("all") }) || s.spreads(e, want)
}

func (s scope) spreads(e *expr.Expr, want *Set) bool {
	switch e.Op {
	case expr.Set:
		return want.kind != setKind
	case expr.Name:
		return s.setNamed(e) != nil
	case expr.Add, expr.Subtract, expr.Multiply:
		return want.kind != integerKind && want.kind != setKind || s.spreads(e.Args[0], want) || s.spreads(e.Args[1], want)
	case expr.Tuple:
		if len(e.Args) == 1 {
			return s.spreads(e.Args[0], want)
		}
		for i, part := range components(e, want) {
			if s.spreads(e.Args[i], part) {
				return true
			}
		}
	case expr.Call:
		if d := s.lookup(e.Name, model.Function); d != nil {
			return d.function.many || s.spreads(argument(e), d.function.from)
		}
	}
	return false
}

// bag compiles a multiset of colors of want. Between angle brackets or braces, and as
// an argument, it is enclosed: +, - and * then compute with integers.
func (s scope) bag(e *expr.Expr, want *Set, enclosed bool) bag {
	if enclosed && !s.many(e, want) && e.Op != expr.Call {
		return s.token(e, want)
	}
	switch {
	case want.Neutral() && s.constant(e) != nil: // so many neutral tokens
		return s.scaled(e, s.token(expr.Named("dot"), want))
	case e.Op == expr.Add:
		return s.sum(e.Operands(expr.Add), want, false)
	case e.Op == expr.Set && want.kind != setKind:
		return s.sum(e.Args, want, true)
	case e.Op == expr.Subtract:
		s.checkNoArithmetic(e.Args, want, expr.Subtract)
		return difference(s.bag(e.Args[0], want, false), s.bag(e.Args[1], want, false))
	case e.Op == expr.Multiply:
		return s.scaled(e.Args[0], s.bag(e.Args[1], want, false))
	case e.Is("all"):
		return everything(want)
	case s.setNamed(e) != nil:
		if set := s.setNamed(e); set.meets(want) {
			return everything(set)
		}
		refuse("the colors of %s are not in %s", e, want)
	case e.Op == expr.Number && e.Value.Sign() == 0 && want.kind != integerKind:
		return s.sum(nil, want, false)
	case e.Op == expr.Tuple && len(e.Args) == 1:
		return s.bag(e.Args[0], want, true)
	case e.Op == expr.Tuple && s.many(e, want):
		return s.product(e, want)
	case e.Op == expr.Call:
		if b, ok := s.callOnBag(e, want, enclosed); ok {
			return b
		}
	}
	return s.token(e, want)
}

func (s scope) token(e *expr.Expr, want *Set) bag {
	t := s.member(e, want)
	return bag{one: t.at, size: 1, needles: []*expr.Expr{e}, add: func(b *env, k int64, out []Token) []Token {
		if v := t.at(b); v != "" {
			return append(out, Token{v, k})
		}
		return out
	}}
}

func (s scope) callOnBag(e *expr.Expr, want *Set, enclosed bool) (bag, bool) {
	if d := s.lookup(e.Name, model.Function); d != nil {
		f := d.function
		if f.to == nil || !s.many(e, want) {
			return bag{}, false
		}
		if !f.to.meets(want) {
			refuse("%s is of %s, and %s is needed here", e, f.to, want)
		}
		return f.over(s.bag(argument(e), f.from, true)), true
	}
	if e.Name != "if" {
		return bag{}, false
	}
	arity(e, 3)
	holds, yes, no := s.condition(e.Args[0]), s.bag(e.Args[1], want, enclosed), s.bag(e.Args[2], want, enclosed)
	pick := func(b *env) *bag {
		if holds(b) {
			return &yes
		}
		return &no
	}
	result := bag{size: varies, add: func(b *env, k int64, out []Token) []Token { return pick(b).add(b, k, out) }}
	if yes.size == no.size {
		result.size = yes.size
	}
	if yes.one != nil && no.one != nil {
		result.one = func(b *env) Value { return pick(b).one(b) }
	}
	return result, true
}

// checkNoArithmetic refuses n + 1, which is hardly ever meant as two tokens.
func (s scope) checkNoArithmetic(operands []*expr.Expr, want *Set, op expr.Op) {
	if want.kind != integerKind || len(operands) != 2 {
		return
	}
	for i, e := range operands {
		if _, ok := s.variable(e); ok && operands[1-i].Op == expr.Number {
			refuse("write <%s> to compute, or %s for tokens", expr.Apply(op, operands...),
				expr.Apply(op, expr.Apply(expr.Tuple, operands[0]), expr.Apply(expr.Tuple, operands[1])))
		}
	}
}

func (s scope) sum(operands []*expr.Expr, want *Set, enclosed bool) (sum bag) {
	if !enclosed {
		s.checkNoArithmetic(operands, want, expr.Add)
	}
	parts := make([]bag, len(operands))
	for i, e := range operands {
		parts[i] = s.bag(e, want, enclosed)
		sum.needles = append(sum.needles, parts[i].needles...)
		if sum.size == varies || parts[i].size == varies || sum.size+parts[i].size > model.MaxCount {
			sum.size = varies
		} else {
			sum.size += parts[i].size
		}
	}
	sum.add = func(b *env, k int64, out []Token) []Token {
		for _, part := range parts {
			if out = part.add(b, k, out); len(out) > 2*maxTokens {
				b.fail(errManyTokens)
				return nil
			}
		}
		return out
	}
	return sum
}

// difference never goes below zero.
func difference(x, y bag) bag {
	return bag{size: varies, add: func(b *env, k int64, out []Token) []Token {
		less := b.gather(y.add(b, k, nil))
		for _, t := range b.gather(x.add(b, k, nil)) {
			if t.Count -= less.Count(t.Color); t.Count > 0 {
				out = append(out, t)
			}
		}
		return out
	}}
}

func (s scope) scaled(factor *expr.Expr, x bag) bag {
	result := bag{size: varies}
	var count term
	if s.constant(factor) != nil {
		k := s.whole(factor)
		if k < 0 {
			refuse("a multiset cannot hold a color %d times", k)
		}
		if count, result.size = fixed(integers, integerValue(k)), timesSize(k, x.size); k > 0 {
			result.needles = x.needles
		}
	} else {
		count = s.typed(factor, integers)
	}
	result.add = func(b *env, k int64, out []Token) []Token {
		switch v := count.at(b); {
		case v == "" || v.integer() == 0:
		case v.integer() < 0:
			b.lacks(func() words.Text { return words.Say("the weight %s would be %s", factor, v) })
		default:
			return x.add(b, b.times(k, v.integer()), out)
		}
		return out
	}
	return result
}

// everything is one token of each color. For a class, that is each object as it starts.
func everything(set *Set) bag {
	var members []Value
	switch {
	case set.class != nil:
		for _, o := range set.class.instances {
			if set.contains(o.value) {
				members = append(members, o.value)
			}
		}
	case set.Size() == nil:
		refuse("%s is infinite, so there is no multiset of all its colors", set)
	case !set.within(maxTokens):
		refuse("%s has %s colors, and a multiset can have 1,000,000", set, words.Group(set.Size().String()))
	default:
		members = slices.Collect(set.All())
	}
	return bag{size: int64(len(members)), add: func(_ *env, k int64, out []Token) []Token {
		for _, v := range members {
			out = append(out, Token{v, k})
		}
		return out
	}}
}

// product compiles a tuple of multisets to the multiset of all their tuples.
func (s scope) product(e *expr.Expr, want *Set) bag {
	result := bag{size: 1}
	var parts []bag
	for i, set := range components(e, want) {
		parts = append(parts, s.bag(e.Args[i], set, true))
		result.size = timesSize(result.size, parts[i].size)
	}
	result.add = func(b *env, k int64, out []Token) []Token {
		rows := []Token{{"(", k}}
		for _, part := range parts {
			tokens := b.gather(part.add(b, 1, nil))
			if len(rows)*len(tokens) > maxTokens {
				b.fail(errManyTokens)
				return out
			}
			longer := make([]Token, 0, len(rows)*len(tokens))
			for _, row := range rows {
				for _, t := range tokens {
					longer = append(longer, Token{row.Color + t.Color, b.times(row.Count, t.Count)})
				}
			}
			rows = longer
		}
		for _, row := range rows {
			out = append(out, Token{row.Color + ")", row.Count})
		}
		return out
	}
	return result
}
