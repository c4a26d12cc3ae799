package pnml

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format/internal/draft"
	"github.com/jeton/jeton/model/format/internal/native"
	"github.com/jeton/jeton/model/format/internal/text"
)

// base returns the net as Jeton last wrote it, or one with only the file's constants.
func (d *document) base() (*model.Net, error) {
	if d.source == nil {
		d.adaptDrawing()
		return model.New().Edit(func(e *model.Edit) error {
			for _, c := range d.constants {
				e.Add(c)
			}
			return nil
		})
	}
	if version := d.source.Attribute("version"); version != toolVersion {
		return nil, d.source.Errorf("Jeton's data in this file has version %.20q, and this Jeton reads version %s: update Jeton", version, toolVersion)
	}
	var b strings.Builder
	for line := range d.source.Children() {
		if line.Name != "digest" {
			b.WriteString(line.Attribute("text"))
			b.WriteByte('\n')
		}
	}
	n, err := native.Read(b.String())
	if err != nil {
		return nil, d.source.Errorf("Jeton's data in this file cannot be read, at its line %v", err)
	}
	return n, nil
}

// build changes the base into what the document says.
func (d *document) build() (*model.Net, error) {
	base, err := d.base()
	if err != nil {
		return nil, err
	}
	if d.symmetric || base.Colored() || base.Hierarchical() {
		return d.buildColored(base)
	}
	if len(d.palette) > 1 {
		return d.buildPipeColors(base)
	}
	kept := d.match(base)
	d.settleNames(base)
	origins := make([]*element, int(base.Limit())+len(d.nodes)+len(d.arcs)+len(d.notes))
	n, err := base.Edit(func(e *model.Edit) error {
		e.Grow(len(d.nodes) + len(d.arcs))
		if d.name != draft.OneLine(base.Name()) {
			e.SetName(d.name)
		}
		renamed := map[model.ID]string{}
		for _, n := range d.nodes {
			if old, ok := base.Node(n.id); ok && old.Name != n.name {
				renamed[n.id] = n.name
			}
		}
		e.RenameAll(renamed)
		for _, n := range d.nodes {
			if err := n.apply(e); err != nil {
				return err
			}
			origins[n.id] = n.element
		}
		if err := d.applyArcs(e, kept, origins); err != nil {
			return err
		}
		for _, note := range d.notes {
			e.Add(note)
		}
		var gone []model.ID
		for item := range model.All[model.Item](base) {
			switch item.(type) {
			case model.Place, model.Transition, model.Arc:
				if !kept[item.Head().ID] {
					gone = append(gone, item.Head().ID)
				}
			}
		}
		if gone != nil {
			e.Delete(gone...)
		}
		return nil
	})
	if problem := (*model.Problem)(nil); errors.As(err, &problem) {
		return nil, text.At(cmp.Or(origins[problem.Item], d.source, d.net).Offset(), problem)
	}
	return n, err
}

// match finds each node in the base, and marks those found. Another tool may have
// changed a node's id or its name, so it tries both together, the name, then the id.
func (d *document) match(base *model.Net) (kept []bool) {
	kept = make([]bool, base.Limit())
	claim := func(n *node, id model.ID) {
		if _, isPlace := model.Get[model.Place](base, id); n != nil && n.target == n && n.id == 0 && id != 0 && !kept[id] && n.isPlace == isPlace {
			n.id, kept[id] = id, true
		}
	}
	ids := identify(base)
	for old := range base.Nodes() {
		if n := d.byID[ids.of[old.ID]]; n != nil && n.name == draft.OneLine(old.Name) {
			claim(n, old.ID)
		}
	}
	for _, n := range d.nodes {
		claim(n, base.PlaceNamed(n.name))
		claim(n, base.TransitionNamed(n.name))
	}
	for old := range base.Nodes() {
		claim(d.byID[ids.of[old.ID]], old.ID)
	}
	return kept
}

// settleNames gives each node a name of its own: its name, or else its id, with a
// number if that is taken. Names that were in the base, then those in the file,
// have the first pick.
func (d *document) settleNames(base *model.Net) {
	var kept, named, unnamed []*node
	for _, n := range d.nodes {
		n.name = cmp.Or(n.name, draft.OneLine(n.Attribute("name")))
		switch old, ok := base.Node(n.id); {
		case ok && (n.name == "" || n.name == draft.OneLine(old.Name)):
			n.name, kept = old.Name, append(kept, n)
		case n.name != "":
			named = append(named, n)
		default:
			n.name, unnamed = cmp.Or(draft.OneLine(n.Attribute("id")), n.Name), append(unnamed, n)
		}
	}
	var places, transitions []*string
	for _, n := range slices.Concat(kept, named, unnamed) {
		if n.isPlace {
			places = append(places, &n.name)
		} else {
			transitions = append(transitions, &n.name)
		}
	}
	var constants []string
	for c := range model.All[model.Constant](base) {
		constants = append(constants, c.Name)
	}
	d.NumberRepeats(places, transitions, constants)
}

// counted returns old, which may name constants, if it still has the value k.
func counted(base *model.Net, old *expr.Expr, absent, k int64) *expr.Expr {
	if base.Count(old, absent) == k {
		return old
	}
	return expr.Int(k)
}

func (n *node) apply(e *model.Edit) (err error) {
	var item model.Item
	if n.isPlace {
		p, _ := e.Item(n.id).(model.Place)
		p.Name, p.Look, p.Tokens = n.name, n.look, counted(e.Base(), p.Tokens, 0, n.tokens)
		item = p
	} else {
		t, _ := e.Item(n.id).(model.Transition)
		t.Name, t.Look, t.Angle = n.name, n.look, cmp.Or(n.angle, t.Angle)
		item = t
	}
	if item, err = n.withAttributes(item); err != nil {
		return err
	}
	if n.id == 0 {
		n.id = e.Add(item)
	} else {
		e.Set(item)
	}
	return nil
}

func (n *node) withAttributes(item model.Item) (_ model.Item, err error) {
	for _, a := range n.attributes {
		if n.counted != nil && (a.Key == "rate" || a.Key == "weight") {
			a.Value = n.withNames(a.Value)
		}
		if item, err = model.WithAttribute(item, a.Key, a.Value); err != nil {
			return nil, n.Errorf("the %s of %s is %.60q: %v", a.Key, describe(n.element), a.Value, err)
		}
	}
	return item, nil
}

// applyArcs merges parallel arcs, and marks those of the base that remain.
func (d *document) applyArcs(e *model.Edit, kept []bool, origins []*element) error {
	type key struct {
		place, transition model.ID
		kind              model.ArcKind
	}
	old := map[key]model.Arc{}
	for a := range model.All[model.Arc](e.Base()) {
		old[key{a.Place, a.Transition, a.Kind}] = a
	}
	first := make(map[key]*arc, len(d.arcs))
	merged := d.arcs[:0]
	for _, a := range d.arcs {
		k := key{a.place.id, a.transition.id, a.kind}
		switch twin := first[k]; {
		case twin == nil:
			first[k], merged = a, append(merged, a)
		case a.kind == model.Reads:
			twin.weight = max(twin.weight, a.weight)
		case a.kind == model.Inhibits:
			twin.weight = min(twin.weight, a.weight)
		default:
			if twin.weight += a.weight; twin.weight > model.MaxCount {
				return a.Errorf("with %s, the arcs between its two nodes weigh more than 10^18", describe(a.element))
			}
		}
	}
	if len(merged) < len(d.arcs) {
		d.Warn("Arcs of one kind between the same two nodes were merged: %d became %d.", len(d.arcs), len(merged))
	}
	for _, a := range merged {
		x, found := old[key{a.place.id, a.transition.id, a.kind}]
		x.Place, x.Transition, x.Kind = a.place.id, a.transition.id, a.kind
		x.Weight, x.Bends, x.Curved = counted(e.Base(), x.Weight, 1, a.weight), a.bends, x.Curved || a.curved
		if a.Child("inscription") != nil {
			x.Label = a.label
		}
		if found {
			kept[x.ID] = true
			e.Set(x)
		} else {
			x.ID = e.Add(x)
		}
		origins[x.ID] = a.element
	}
	return nil
}
