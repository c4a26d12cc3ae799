package expand

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
)

// Paint gives a declared color set or class to the plain places among ids. Each color
// starts with the tokens that the place had, and the place's arcs carry a variable of
// the set, or a tuple of them for a product. Variables are declared where there are
// none. Painting every place thus gives one copy of the net for each color.
func Paint(e *model.Edit, ids []model.ID, set string) {
	n := e.Base()
	var term *expr.Expr
	for _, id := range ids {
		p, ok := model.Get[model.Place](n, id)
		if !ok || p.Color != nil {
			continue
		}
		if term == nil {
			term = anyColor(e, set)
		}
		if p.Color = expr.Named(set); p.Tokens != nil {
			p.Marking, p.Tokens = times(p.Tokens, "all"), nil
		}
		e.Set(p)
		for a := range n.ArcsOf(id) {
			a.Colors = term
			e.Set(a)
		}
	}
}

// anyColor returns a term of variables that matches each color of a set.
func anyColor(e *model.Edit, set string) *expr.Expr {
	factors, variables := []*expr.Expr{expr.Named(set)}, map[string][]string{}
	for d := range model.All[model.Declaration](e.Base()) {
		switch {
		case d.Kind == model.ColorVariable:
			variables[d.Set.SetText()] = append(variables[d.Set.SetText()], d.Names...)
		case d.Kind == model.ColorSet && d.Names[0] == set && d.Set.Op == expr.Multiply:
			factors = factorsOf(d.Set)
		}
	}
	tuple, taken := expr.Apply(expr.Tuple), Words(e.Base())
	for _, factor := range factors {
		text := factor.SetText()
		if len(variables[text]) == 0 {
			name := taken.Variable(text)
			e.Add(model.Declaration{Kind: model.ColorVariable, Names: []string{name}, Set: factor})
			variables[text] = []string{name}
		}
		tuple.Args, variables[text] = append(tuple.Args, expr.Named(variables[text][0])), variables[text][1:]
	}
	if len(factors) == 1 {
		return tuple.Args[0]
	}
	return tuple
}

func factorsOf(set *expr.Expr) []*expr.Expr {
	if set.Op != expr.Multiply {
		return []*expr.Expr{set}
	}
	return append(factorsOf(set.Args[0]), set.Args[1:]...)
}

// A Vocabulary holds the names that a new declaration should keep clear of.
type Vocabulary map[string]bool

// Words returns the names of a net's nodes, constants, declarations and colors.
func Words(n *model.Net) Vocabulary {
	v := Vocabulary{}
	for item := range model.All[model.Item](n) {
		switch x := item.(type) {
		case model.Place:
			v[x.Name] = true
		case model.Transition:
			v[x.Name] = true
		case model.Constant:
			v[x.Name] = true
		case model.Declaration:
			for word := range strings.FieldsFuncSeq(x.String(), func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
				v[word] = true
			}
		}
	}
	return v
}

// Fresh takes the first of some names that is free, or else the first with a number.
func (v Vocabulary) Fresh(names ...string) string {
	name := names[max(0, slices.IndexFunc(names, func(name string) bool { return !v[name] }))]
	for i, stem := 2, name; v[name]; i++ {
		name = stem + strconv.Itoa(i)
	}
	v[name] = true
	return name
}

// Variable takes a name for a variable of a set: its initial if that is free.
func (v Vocabulary) Variable(set string) string {
	if first := unicode.ToLower([]rune(cmp.Or(set, "x"))[0]); unicode.IsLetter(first) {
		return v.Fresh(string(first), "x", "y", "z")
	}
	return v.Fresh("x", "y", "z")
}
