package expr

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model/internal/lex"
)

// An Error is a syntax error, with its Reason and its Column, counted in characters from 1.
type Error = lex.Error

// Limits that keep a hostile expression from exhausting the stack or the memory.
const (
	maxDepth     = 1000
	maxOperators = 100_000
	maxDigits    = 400
)

// How tightly operators bind.
const (
	bindsImplies = iota + 1
	bindsOr
	bindsAnd
	bindsPrefix
	bindsComparison
	bindsSum
	bindsProduct
	bindsNegate
	bindsAtom
)

type spelling struct {
	text  string
	binds int
}

var spellings = map[Op]spelling{
	Implies: {"->", bindsImplies}, Or: {"|", bindsOr}, And: {"&", bindsAnd},
	Equal: {"=", bindsComparison}, NotEqual: {"!=", bindsComparison},
	Less: {"<", bindsComparison}, LessEqual: {"<=", bindsComparison},
	Greater: {">", bindsComparison}, GreaterEqual: {">=", bindsComparison},
	Add: {"+", bindsSum}, Subtract: {"-", bindsSum},
	Multiply: {"*", bindsProduct}, Divide: {"/", bindsProduct}, Remainder: {"%", bindsProduct},
	Not: {"!", bindsPrefix}, Negate: {"-", bindsNegate},
	EX: {"EX", bindsPrefix}, AX: {"AX", bindsPrefix}, EF: {"EF", bindsPrefix},
	AF: {"AF", bindsPrefix}, EG: {"EG", bindsPrefix}, AG: {"AG", bindsPrefix},
	True: {"true", bindsAtom}, False: {"false", bindsAtom},
	Deadlock: {"deadlock", bindsAtom}, Initial: {"initial", bindsAtom},
	EU: {"E", bindsAtom}, AU: {"A", bindsAtom},
	In: {"in", bindsComparison},
}

// infixes and keywords are the two halves of spellings, by text.
var infixes, keywords = func() (infixes, keywords map[string]Op) {
	infixes, keywords = map[string]Op{}, map[string]Op{}
	for op, s := range spellings {
		switch {
		case op == Not || op == Negate || op == EU || op == AU:
		case s.binds == bindsPrefix || s.binds == bindsAtom:
			keywords[s.text] = op
		default:
			infixes[s.text] = op
		}
	}
	return infixes, keywords
}()

// Parse reads an expression. Outside parentheses, 2,5 is read as 2.5.
func Parse(text string) (*Expr, error) { return parseAll(text, Read) }

// ParseFormula reads a formula of computation tree logic.
func ParseFormula(text string) (*Expr, error) { return parseAll(text, ReadFormula) }

func parseAll(text string, read func(*lex.Scanner) (*Expr, error)) (*Expr, error) {
	s := lex.New(text)
	e, err := read(s)
	if err != nil {
		return nil, err
	}
	if s.Kind != lex.End {
		return nil, s.Expected("an operator")
	}
	return e, nil
}

// Read is Parse for the file readers: it stops at the first token that cannot
// continue the expression.
func Read(s *lex.Scanner) (*Expr, error) {
	return (&parser{Scanner: s, decimalComma: true}).expr(bindsOr)
}

// ReadListed is Read for an element of a list, which a comma ends.
func ReadListed(s *lex.Scanner) (*Expr, error) { return (&parser{Scanner: s}).expr(bindsOr) }

// ReadFactor reads one operand of a product.
func ReadFactor(s *lex.Scanner) (*Expr, error) { return (&parser{Scanner: s}).atom() }

// ReadFormula is ParseFormula for the file readers.
func ReadFormula(s *lex.Scanner) (*Expr, error) {
	return (&parser{Scanner: s, formula: true}).expr(bindsImplies)
}

type parser struct {
	*lex.Scanner
	formula      bool
	decimalComma bool
	inColors     bool // within the call by which a formula names colors
	depth        int
	operators    int
}

// expr reads operators that bind at least as tightly as binds.
func (p *parser) expr(binds int) (*Expr, error) {
	if p.depth++; p.depth > maxDepth {
		return nil, p.Fail("the expression is nested more than 1,000 deep")
	}
	defer func() { p.depth-- }()
	left, err := p.prefixed()
	compared := false
	for err == nil && (p.Kind == lex.Sign || p.Is("in") && p.colors()) {
		op, ok := infixes[p.Text]
		level := spellings[op].binds
		if !ok || level < binds || op == Implies && !p.formula {
			break
		}
		if level == bindsComparison && compared {
			return nil, p.Fail("comparisons cannot be chained: join them with &")
		}
		compared = level == bindsComparison
		if p.operators++; p.operators > maxOperators {
			return nil, p.Fail("the expression has more than 100,000 operators")
		}
		p.Next()
		if op != Implies { // the only one that groups to the right
			level++
		}
		var right *Expr
		right, err = p.expr(level)
		left = Apply(op, left, right)
	}
	return left, err
}

func (p *parser) prefixed() (*Expr, error) {
	var op Op
	switch {
	case p.Is("!"):
		op = Not
	case p.Is("-"):
		op = Negate
	case p.formula && p.Kind == lex.Word && spellings[keywords[p.Text]].binds == bindsPrefix:
		op = keywords[p.Text]
	default:
		return p.atom()
	}
	p.Next()
	operand, err := p.expr(spellings[op].binds)
	return Apply(op, operand), err
}

func (p *parser) primary() (*Expr, error) {
	switch {
	case p.colors() && (p.Kind == lex.Text || p.Is("<") || p.Is("{")):
		return p.colorLiteral()
	case p.Kind == lex.Number:
		return p.number()
	case p.Kind == lex.Quoted:
		name := p.Next().Text
		if p.Accept("(") {
			return p.call(name)
		}
		return Named(name), nil
	case p.Accept("∞"):
		return Named("inf"), nil
	case p.Accept("("):
		e, err := p.enclosed()
		if err != nil {
			return nil, err
		}
		return e, p.Expect(")")
	case p.Kind != lex.Word:
		return nil, p.Expected("a number or a name")
	}
	word := p.Next().Text
	op, reserved := keywords[word]
	switch {
	case reserved && (p.formula || op == True || op == False):
		return Apply(op), nil
	case !p.Accept("("):
		return Named(word), nil
	case p.formula && word == "E":
		return p.until(EU)
	case p.formula && word == "A":
		return p.until(AU)
	}
	return p.call(word)
}

// call reads what follows the opening parenthesis.
func (p *parser) call(name string) (*Expr, error) {
	defer func(was bool) { p.inColors = was }(p.inColors)
	p.inColors = p.inColors || !slices.Contains([]string{"min", "max", "abs", "floor", "ceil"}, name)
	call := &Expr{Op: Call, Name: name}
	for more := true; more; more = p.Accept(",") {
		arg, err := p.enclosed()
		if err != nil {
			return nil, err
		}
		call.Args = append(call.Args, arg)
	}
	return call, p.Expect(")")
}

// enclosed reads an expression between parentheses, where commas separate.
func (p *parser) enclosed() (*Expr, error) {
	defer func(was bool) { p.decimalComma = was }(p.decimalComma)
	p.decimalComma = false
	return p.expr(bindsImplies)
}

func (p *parser) until(op Op) (*Expr, error) {
	holds, err := p.enclosed()
	if err != nil {
		return nil, err
	}
	if err := p.Expect("U"); err != nil {
		return nil, err
	}
	goal, err := p.enclosed()
	if err != nil {
		return nil, err
	}
	return Apply(op, holds, goal), p.Expect(")")
}

func (p *parser) number() (*Expr, error) {
	if p.decimalComma {
		if err := p.JoinDecimalComma(); err != nil {
			return nil, err
		}
	}
	if n, err := strconv.ParseInt(p.Text, 10, 64); err == nil {
		p.Next()
		return Int(n), nil
	}
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(p.Text), "e")
	power := 0
	if scaled {
		power, _ = strconv.Atoi(exponent) // saturates when out of range
	}
	if len(mantissa) > maxDigits || scaled && (power > maxDigits-len(mantissa)-2 || power < len(mantissa)+2-maxDigits) {
		return nil, p.Fail("the number has more than 400 digits")
	}
	value, ok := new(big.Rat).SetString(p.Text)
	if !ok {
		return nil, p.Expected("a number")
	}
	p.Next()
	return &Expr{Op: Number, Value: value}, nil
}
