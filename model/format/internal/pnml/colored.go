package pnml

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format/internal/text"
	"github.com/jeton/jeton/model/format/internal/xmltree"
)

// noteColors reads a label of a symmetric net. Its meaning waits for the declarations.
func noteColors[T any](d *document, _ T, _ *element) error {
	d.symmetric = true
	return nil
}

// digest sums up all that a net says, but for its graphics and the data of tools.
func digest(net *element) string {
	h := sha256.New()
	var add func(*element)
	add = func(e *element) {
		if e.Name == "graphics" || e.Name == "toolspecific" {
			return
		}
		_, _ = io.WriteString(h, "<"+e.Name+"\x00"+e.Text()) // a hash never fails
		for _, a := range slices.SortedFunc(slices.Values(e.Attributes), func(a, b xmltree.Attribute) int { return cmp.Compare(a.Name, b.Name) }) {
			_, _ = io.WriteString(h, "\x00"+a.Name+"\x00"+a.Value)
		}
		for child := range e.Children() {
			add(child)
		}
		_, _ = io.WriteString(h, ">")
	}
	add(net)
	return fmt.Sprintf("%x", h.Sum(nil)[:16])
}

// buildColored is build where the document or its base has colors or subnets. The base counts
// only if no other tool has changed more than positions.
func (d *document) buildColored(base *model.Net) (*model.Net, error) {
	if d.source != nil && d.source.Child("digest").Attribute("value") == digest(d.net) {
		return base.Edit(func(e *model.Edit) error {
			for _, n := range d.nodes {
				id := base.TransitionNamed(n.name)
				if n.isPlace {
					id = base.PlaceNamed(n.name)
				}
				if n.look.Placed {
					e.UpdateLook(id, func(l *model.Look) { *l = n.look })
				}
			}
			return nil
		})
	}
	if d.source != nil {
		d.Warn("Another tool has changed this net, so Jeton's own data in it (subnets, constants, clocks, capacities, priorities, notes) was left out.")
		if d.source = nil; !d.symmetric {
			return d.build()
		}
	}
	s, err := readSignature(d.declarations)
	if err != nil {
		return nil, err
	}
	d.settleNames(model.New())
	origins := map[model.ID]*element{}
	n, err := model.New().Edit(func(e *model.Edit) error {
		e.SetName(d.name)
		for _, declaration := range s.items {
			e.Add(declaration)
		}
		for _, n := range d.nodes {
			if err := cmp.Or(n.apply(e), s.colorNode(e, n)); err != nil {
				return err
			}
			origins[n.id] = n.element
		}
		return s.addArcs(e, d.arcs, origins)
	})
	if problem := (*model.Problem)(nil); errors.As(err, &problem) {
		return nil, text.At(cmp.Or(origins[problem.Item], d.net).Offset(), problem)
	}
	return n, err
}

// labeled reads the structure of a label, and gives nil if the label is absent.
func labeled(label *element, read func(*element) (*expr.Expr, error)) (*expr.Expr, error) {
	if label == nil {
		return nil, nil
	}
	e, err := structure(label)
	if err != nil {
		return nil, err
	}
	x, err := read(e)
	if err != nil {
		return nil, err
	}
	if _, err := expr.ParseMultiset(x.String()); err != nil && x.Op != expr.Range {
		return nil, label.Errorf("Jeton cannot hold this <%s>: %v", label.Name, err)
	}
	return x, nil
}

func (s *signature) multisetIn(label *element, want *expr.Expr) (*expr.Expr, error) {
	return labeled(label, func(e *element) (*expr.Expr, error) { return s.multiset(e, want, alone, 0) })
}

func (s *signature) colorNode(e *model.Edit, n *node) (err error) {
	model.Update(e, n.id, func(t *model.Transition) {
		t.Guard, err = labeled(n.Child("condition"), func(e *element) (*expr.Expr, error) { return s.term(e, nil, 0) })
	})
	model.Update(e, n.id, func(p *model.Place) {
		set, setErr := labeled(n.Child("type"), s.sort)
		marking, markingErr := s.multisetIn(n.Child("hlinitialMarking"), set)
		if err = cmp.Or(setErr, markingErr); err != nil {
			return
		}
		if set = cmp.Or(set, expr.Named("dot")); set.Is("dot") {
			if marking == nil {
				return
			}
			if k, ok := dots(marking); ok {
				p.Tokens = expr.Int(k)
				return
			}
		}
		p.Color, p.Marking = set, marking
	})
	return err
}

func (s *signature) addArcs(e *model.Edit, arcs []*arc, origins map[model.ID]*element) error {
	type key struct {
		place, transition model.ID
		kind              model.ArcKind
	}
	first, merged := map[key]model.ID{}, map[key]int{}
	for _, a := range arcs {
		set := e.Item(a.place.id).(model.Place).Color
		x := model.Arc{Place: a.place.id, Transition: a.transition.id, Kind: a.kind, Weight: expr.Int(a.weight), Bends: a.bends, Curved: a.curved}
		var err error
		if x.Colors, err = s.multisetIn(a.Child("hlinscription"), set); err != nil {
			return err
		}
		if x.Colors != nil {
			if k, ok := dots(x.Colors); ok && k > 0 && set == nil {
				x.Weight, x.Colors = expr.Int(k), nil
			} else {
				x.Weight = nil
			}
		}
		k := key{x.Place, x.Transition, x.Kind}
		if merged[k]++; merged[k] > 100 {
			return a.Errorf("more than 100 arcs of one kind join the same two nodes")
		}
		if twin, ok := e.Item(first[k]).(model.Arc); ok {
			e.Set(twin.Merged(x))
			continue
		}
		first[k] = e.Add(x)
		origins[first[k]] = a.element
	}
	return nil
}
