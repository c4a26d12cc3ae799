package pnml

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format/internal/draft"
)

// A signature holds the declarations of a symmetric net, by id.
type signature struct {
	sorts     map[string]*element
	sets      map[string]*expr.Expr // what a usersort stands for
	operators map[string]*expr.Expr // constants and partition elements
	cycles    map[string][]*element // for a constant, those of its sort
	variables map[string]*expr.Expr
	taken     map[string]bool
	items     []model.Declaration
	last      map[string]int
}

// name returns a name of its own for a declaration.
func (s *signature) name(e *element) string {
	name := cmp.Or(draft.OneLine(e.Attribute("name")), draft.OneLine(e.Attribute("id")), e.Name)
	if id := draft.OneLine(e.Attribute("id")); s.taken[name] && id != "" {
		name = id
	}
	for stem := name; s.taken[name]; {
		s.last[stem]++
		name = stem + "_" + strconv.Itoa(s.last[stem]+1)
	}
	s.taken[name] = true
	return name
}

func children(e *element) []*element { return slices.Collect(e.Children()) }

func only(e *element) (*element, error) {
	list := children(e)
	if len(list) != 1 {
		return nil, e.Errorf("<%s> must hold one element, not %d", e.Name, len(list))
	}
	return list[0], nil
}

// structure returns the sort or the term of a label.
func structure(label *element) (*element, error) {
	if label.Child("structure") == nil {
		return nil, label.Errorf("<%s> has no <structure>: Jeton cannot read colors from their text alone", label.Name)
	}
	return only(label.Child("structure"))
}

func unsupported(e *element) error {
	return e.Errorf("Jeton cannot read <%.40s> among the colors of a symmetric net", e.Name)
}

func readSignature(labels []*element) (*signature, error) {
	s := &signature{
		sorts: map[string]*element{}, sets: map[string]*expr.Expr{}, operators: map[string]*expr.Expr{},
		cycles: map[string][]*element{}, variables: map[string]*expr.Expr{}, last: map[string]int{},
		taken: map[string]bool{"all": true, "dot": true, "_": true, "integer": true, "natural": true, "succ": true, "pred": true},
	}
	var all []*element
	for _, label := range labels {
		list, err := structure(label)
		if err != nil {
			return nil, err
		}
		all = append(all, children(list)...)
	}
	for _, e := range all { // a sort may be used ahead of its declaration
		switch id := e.Attribute("id"); {
		case e.Name == "namedsort" && e.Child("dot") != nil:
			s.sets[id] = expr.Named("dot")
		case e.Name == "namedsort":
			s.sorts[id], s.sets[id] = e, expr.Named(s.name(e))
		case e.Name != "variabledecl" && e.Name != "partition":
			return nil, unsupported(e)
		}
	}
	for _, kind := range []string{"namedsort", "partition", "variabledecl"} {
		for _, e := range all {
			if e.Name == kind && (kind != "namedsort" || s.sorts[e.Attribute("id")] == e) {
				if err := s.declare(e); err != nil {
					return nil, err
				}
			}
		}
	}
	return s, nil
}

func (s *signature) declare(e *element) error {
	if e.Name == "partition" {
		return s.partition(e)
	}
	sort, err := only(e)
	if err != nil {
		return err
	}
	d, id := model.Declaration{Kind: model.ColorSet}, e.Attribute("id")
	if e.Name == "namedsort" && (sort.Name == "cyclicenumeration" || sort.Name == "finiteenumeration") {
		d.Set = s.enumeration(children(sort))
	} else if d.Set, err = s.sort(sort); err != nil {
		return err
	}
	name := s.sets[id]
	if e.Name == "variabledecl" {
		name = expr.Named(s.name(e))
		d.Kind, s.variables[id] = model.ColorVariable, name
	}
	d.Names = []string{name.Name}
	s.items = append(s.items, d)
	return nil
}

// enumeration reads constants whose names count upward as a range.
func (s *signature) enumeration(constants []*element) *expr.Expr {
	var first int64
	counts := len(constants) > 0
	for i, e := range constants {
		n, err := strconv.ParseInt(e.Attribute("name"), 10, 32)
		if i == 0 {
			first = n
		}
		counts = counts && err == nil && n == first+int64(i)
	}
	set := expr.Apply(expr.Set)
	for i, e := range constants {
		value := expr.Int(first + int64(i))
		if !counts {
			value = expr.Named(s.name(e))
		}
		set.Args, s.operators[e.Attribute("id")], s.cycles[e.Attribute("id")] = append(set.Args, value), value, constants
	}
	if counts {
		return expr.Apply(expr.Range, set.Args[0], set.Args[len(set.Args)-1])
	}
	return set
}

// partition makes a color set of each element.
func (s *signature) partition(e *element) error {
	for part := range e.Children() {
		if part.Name != "partitionelement" {
			continue
		}
		set := expr.Apply(expr.Set)
		for member := range part.Children() {
			value, err := s.term(member, nil, 0)
			if err != nil {
				return err
			}
			set.Args = append(set.Args, value)
		}
		name := s.name(part)
		s.operators[part.Attribute("id")] = expr.Named(name)
		s.items = append(s.items, model.Declaration{Kind: model.ColorSet, Names: []string{name}, Set: set})
	}
	return nil
}

func integer(e *element, key string) (*expr.Expr, error) {
	n, err := strconv.ParseInt(e.Attribute(key), 10, 64)
	if err != nil || max(n, -n) > model.MaxCount {
		return nil, e.Errorf("the %s of <%s> must be a whole number up to 10^18, not %.40q", key, e.Name, e.Attribute(key))
	}
	return expr.Int(n), nil
}

func (s *signature) sort(e *element) (*expr.Expr, error) {
	switch e.Name {
	case "dot", "integer", "natural":
		return expr.Named(e.Name), nil
	case "usersort":
		if set := s.sets[e.Attribute("declaration")]; set != nil {
			return set, nil
		}
		return nil, e.Errorf("there is no sort %.60q", e.Attribute("declaration"))
	case "finiteintrange":
		low, err := integer(e, "start")
		high, err2 := integer(e, "end")
		return expr.Apply(expr.Range, low, high), cmp.Or(err, err2)
	case "productsort":
		var product *expr.Expr
		for factor := range e.Children() {
			set, err := s.sort(factor)
			if err != nil {
				return nil, err
			}
			if set.Op != expr.Name { // which a product could not spell
				name := s.name(factor)
				s.items = append(s.items, model.Declaration{Kind: model.ColorSet, Names: []string{name}, Set: set})
				set = expr.Named(name)
			}
			if product != nil {
				set = expr.Apply(expr.Multiply, product, set)
			}
			product = set
		}
		if product != nil {
			return product, nil
		}
	}
	return nil, unsupported(e)
}

// factor returns the set of a component of the tuples of a set, or nil.
func (s *signature) factor(set *expr.Expr, i int) *expr.Expr {
	for _, d := range s.items {
		if set.Is(d.Names[0]) {
			set = d.Set
		}
	}
	if factors := set.Operands(expr.Multiply); len(factors) > max(i, 1) {
		return factors[i]
	}
	return nil
}
