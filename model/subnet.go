package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/internal/lex"
)

// A Subnet is a net that boxes stand for. Its Body is a whole net of its own, whose
// constants are the parameters. All subnets are declared in the top net, and a body
// refers to others by their names.
type Subnet struct {
	Header
	Name string
	Body *Net
}

func (s Subnet) withHeader(h Header) Item { s.Header = h; return s }
func (s Subnet) withExprs(rewrite) Item   { return s }

// A Box makes a node stand for a subnet.
//
// A transition is replaced by a copy of the body, whose ports are the places that
// its arcs lead to. A place is replaced by a copy whose port "in" gets the tokens,
// and whose port "out" gives them.
//
// With Shared, a transition calls the one copy that all such boxes use in turn: it
// takes its inputs and marks "in", and later takes from "out" and gives its outputs.
type Box struct {
	Subnet string // "" for an ordinary node
	Shared bool
	With   []Argument // values for constants of the body
	Bind   []Argument // for ports of the body, the names of places around the box
}

// An Argument gives a value to a name of a subnet.
type Argument struct {
	Name  string
	Value *expr.Expr
}

// Port says which way tokens cross the edge of a subnet at a place.
type Port string

// The kinds of port, spelled as in a file. Any other place has the empty Port.
const (
	InPort   Port = "in"
	OutPort  Port = "out"
	BothPort Port = "both"
)

func (b Box) withExprs(f rewrite) Box {
	for _, list := range []*[]Argument{&b.With, &b.Bind} {
		*list = slices.Clone(*list)
		for i, a := range *list {
			(*list)[i].Value = f(a.Value)
		}
	}
	return b
}

// boxFields are the attributes of a box, on either kind of node.
func boxFields[T Item](box func(*T) *Box) []field[T] {
	named := func(key string, shared bool) field[T] {
		return field[T]{key: key,
			values: func(x *T) []string {
				if b := box(x); b.Subnet != "" && b.Shared == shared {
					return []string{lex.Quote(b.Subnet)}
				}
				return nil
			},
			read: func(x *T, s *lex.Scanner) (err error) {
				box(x).Shared = shared
				box(x).Subnet, err = s.Name("the name of a subnet")
				return err
			},
			clear: func(x *T) {
				if b := box(x); b.Shared == shared {
					b.Subnet, b.Shared = "", false
				}
			}}
	}
	listed := func(key string, list func(*T) *[]Argument) field[T] {
		return field[T]{key: key,
			values: func(x *T) []string {
				var texts []string
				for _, a := range *list(x) {
					texts = append(texts, lex.Quote(a.Name)+" = "+a.Value.String())
				}
				return present(strings.Join(texts, ", "))
			},
			read: func(x *T, s *lex.Scanner) (err error) {
				for more := true; more && err == nil; more = s.Accept(",") {
					var a Argument
					if a.Name, err = s.Name("a name of the subnet"); err == nil {
						a.Value, err = after(s, "=", expr.ReadListed)
					}
					*list(x) = append(slices.Clip(*list(x)), a)
				}
				return err
			},
			clear: func(x *T) { *list(x) = nil }}
	}
	return []field[T]{
		named("subnet", false), named("calls", true),
		listed("with", func(x *T) *[]Argument { return &box(x).With }), listed("bind", func(x *T) *[]Argument { return &box(x).Bind }),
	}
}

var portField = field[Place]{key: "port",
	values: func(p *Place) []string { return present(string(p.Port)) },
	read: func(p *Place, s *lex.Scanner) error {
		if !s.Is("in") && !s.Is("out") && !s.Is("both") {
			return s.Expected("in, out or both")
		}
		p.Port = Port(s.Next().Text)
		return nil
	},
	clear: func(p *Place) { p.Port = "" },
}

// Hierarchical reports whether the net has a box.
func (n *Net) Hierarchical() bool { return n.hierarchical }

// Subnet returns the subnet with this name.
func (n *Net) Subnet(name string) (Subnet, bool) { return Get[Subnet](n, n.subnets[name]) }

// EditWithin is [Net.Edit] on the body of a subnet, or on n itself if the name is
// empty. Subnets that the change adds to the body move up to n.
func (n *Net) EditWithin(subnet string, change func(*Edit) error) (*Net, error) {
	s, ok := n.Subnet(subnet)
	if !ok {
		return n.Edit(change)
	}
	before := s.Body
	var added []Subnet
	body, err := before.Edit(func(e *Edit) error {
		err := change(e)
		for _, inner := range slices.Collect(All[Subnet](&e.draft)) {
			added = append(added, inner)
			e.put(inner.ID, nil)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return n.Edit(func(e *Edit) error {
		s.Body = body
		e.Set(s)
		for _, inner := range added {
			if !e.hasSubnet(inner) {
				e.Add(inner)
			}
		}
		renamed := map[string]string{}
		for item := range All[Item](before) {
			if p, isPlace := item.(Place); isPlace && p.Port == "" || body.SameMeaning(before) {
				continue
			}
			old, _ := nameOf(item)
			if _, isTransition := item.(Transition); !isTransition {
				if name, ok := nameOf(body.Item(item.Head().ID)); ok && name != old {
					renamed[old] = name
				}
			}
		}
		if len(renamed) == 0 {
			return nil
		}
		return e.updateBoxes(subnet, func(b *Box) {
			*b = b.withExprs(func(x *expr.Expr) *expr.Expr { return x }) // a copy
			for _, list := range [][]Argument{b.With, b.Bind} {
				for i, a := range list {
					if to, ok := renamed[a.Name]; ok {
						list[i].Name = to
					}
				}
			}
		})
	})
}

// RenameSubnet names a subnet anew, also in every box that stands for it.
func (e *Edit) RenameSubnet(id ID, name string) error {
	old, _ := e.Item(id).(Subnet)
	Update(e, id, func(s *Subnet) { s.Name = name })
	return e.updateBoxes(old.Name, func(b *Box) { b.Subnet = name })
}

// updateBoxes changes the boxes of one subnet, at every level.
func (e *Edit) updateBoxes(subnet string, change func(*Box)) (err error) {
	for id := range e.draft.Limit() {
		if node, ok := e.draft.Node(id); ok && node.Box.Subnet == subnet {
			Update(e, id, func(p *Place) { change(&p.Box) })
			Update(e, id, func(t *Transition) { change(&t.Box) })
		} else if s, ok := e.Item(id).(Subnet); ok {
			if s.Body, err = s.Body.Edit(func(e *Edit) error { return e.updateBoxes(subnet, change) }); err != nil {
				return err
			}
			e.Set(s)
		}
	}
	return nil
}

// Uses reports whether any box, at any level, stands for a subnet.
func (n *Net) Uses(subnet string) bool {
	for s := range All[Subnet](n) {
		if s.Body.Uses(subnet) {
			return true
		}
	}
	return slices.Contains(n.boxed(), subnet)
}

// boxed returns the names of the subnets that the net's own boxes stand for.
func (n *Net) boxed() (names []string) {
	for node := range n.Nodes() {
		if node.Box.Subnet != "" {
			names = append(names, node.Box.Subnet)
		}
	}
	return names
}

// Equip returns a part taken from any level of n, with the subnets that it needs.
func (n *Net) Equip(part *Net) (*Net, error) {
	return part.Edit(func(e *Edit) error {
		done := map[string]bool{}
		for needed := part.boxed(); len(needed) > 0; needed = needed[1:] {
			if s, ok := n.Subnet(needed[0]); ok && !done[s.Name] && part.subnets[s.Name] == 0 {
				done[s.Name], needed = true, append(needed, s.Body.boxed()...)
				e.Add(Subnet{Name: s.Name, Body: s.Body})
			}
		}
		return nil
	})
}

// hasSubnet reports whether the net has s already. It refuses the edit if it has
// another of that name.
func (e *Edit) hasSubnet(s Subnet) bool {
	own, ok := e.base.Subnet(s.Name)
	if ok && own.Body.gist() != s.Body.gist() {
		e.refusal = e.base.problem(own.ID, "name", errors.New("a different subnet has this name already: rename one of the two"))
	}
	return ok
}

// gist is a text that two nets share if they mean the same.
func (n *Net) gist() string {
	var lines []string
	for item := range All[Item](n) {
		line := fmt.Sprint(n.Describe(item.Head().ID), Attributes(item))
		visit := func(e *expr.Expr) *expr.Expr { line += "|" + e.String(); return e }
		withTerms(item.withExprs(visit), visit)
		switch x := item.(type) {
		case Note:
			continue
		case Arc:
			line += fmt.Sprint(x.Kind)
		case Priority:
			for high, low := range x.Pairs() {
				line += n.Describe(high) + n.Describe(low)
			}
		}
		lines = append(lines, line)
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

// checkSubnets refuses what no later edit could mend by adding to the net. A box
// whose subnet or ports are missing is left for [Net.Flatten] to report.
func (n *Net) checkSubnets() error {
	n.subnets = map[string]ID{}
	for id, item := range n.items {
		var err error
		switch x := item.(type) {
		case Place:
			err = n.checkBox(x.Box, x.Capacity != nil || x.Delay != nil || x.Sets != nil)
			if x.Box.Shared || x.Box.Bind != nil {
				err = errors.New("only a transition can call a subnet, or bind its ports")
			}
		case Transition:
			err = n.checkBox(x.Box, !x.Box.Shared && (x.Clocked() || x.Priority != nil || x.Weight != nil || x.Guard != nil || x.When != nil || x.On != nil || x.Actions != nil))
		case Subnet:
			switch {
			case strings.TrimSpace(x.Name) == "" || checkText(x.Name) != nil || x.Body == nil:
				err = errors.New("it needs a name of plain text, and a body")
			case n.subnets[x.Name] != 0:
				err = errors.New("another subnet has this name")
			case len(x.Body.subnets) > 0:
				err = errors.New("subnets are declared in the top net, not inside one another")
			}
			n.subnets[x.Name] = ID(id)
		}
		if err != nil {
			return n.problem(ID(id), "", err)
		}
	}
	done := map[string]bool{}
	for s := range All[Subnet](n) {
		if err := n.checkNesting([]string{s.Name}, done); err != nil {
			return n.problem(s.ID, "", err)
		}
	}
	return nil
}

func (n *Net) checkBox(b Box, hasOwnRules bool) error {
	n.hierarchical = n.hierarchical || b.Subnet != ""
	switch {
	case b.Subnet == "" && (b.With != nil || b.Bind != nil):
		return errors.New("with and bind need a subnet")
	case b.Subnet != "" && hasOwnRules:
		return errors.New("a box does what its subnet does: capacities, clocks, priorities and signals go on the nodes inside")
	case b.Shared && (b.With != nil || b.Bind != nil):
		return errors.New("all callers share one copy of the subnet, so a call has no with or bind")
	}
	return checkText(b.Subnet)
}

const deepestNesting = 100

func (n *Net) checkNesting(path []string, done map[string]bool) error {
	name := path[len(path)-1]
	s, ok := n.Subnet(name)
	switch first := slices.Index(path, name); {
	case !ok || done[name]:
		return nil
	case first < len(path)-1:
		return fmt.Errorf("a subnet cannot contain itself: %s", strings.Join(path[first:], " → "))
	case len(path) > deepestNesting:
		return errors.New("subnets are nested more than 100 deep")
	}
	for _, inner := range s.Body.boxed() {
		if err := n.checkNesting(append(path, inner), done); err != nil {
			return err
		}
	}
	done[name] = true
	return nil
}
