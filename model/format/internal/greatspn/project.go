// Package greatspn reads the nets of a GreatSPN project (.PNPRO): their drawing,
// rates, servers, weights, priorities, constants and templates (project.go), and
// their color classes (colors.go). Its expressions are translated (syntax.go).
package greatspn

import (
	"cmp"
	"math"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format/internal/draft"
	"github.com/jeton/jeton/model/format/internal/xmltree"
	"github.com/jeton/jeton/model/words"
)

type element = xmltree.Element

// unit is one step of GreatSPN's grid. A place is two wide there, and a little less
// here, which leaves room for Jeton's longer labels.
const unit = 25

// Recognize reports whether content is a project.
func Recognize(content string) bool { return xmltree.Root(content) == "project" }

func pages(root *element) (nets []*element) {
	for e := range root.Children() {
		if e.Name == "gspn" {
			nets = append(nets, e)
		}
	}
	return nets
}

// Nets returns the names of the nets in a project, if it may hold several.
func Nets(content string) (names []string) {
	if xmltree.Starts(content, "gspn") < 2 {
		return nil
	}
	root, _ := xmltree.Parse(content) // Read reports the error
	for _, e := range pages(root) {
		names = append(names, e.Attribute("name"))
	}
	return names
}

type reader struct {
	draft.Net
	project, page *element

	classes   map[string]*class
	numbered  []*class
	products  map[string][]string // their classes
	multisets map[string]*element // constants that are markings
	declared  map[string]bool     // the names of constants, classes and variables
}

// Read reads the net with this index among [Nets].
func Read(content string, index int) (*model.Net, []words.Text, error) {
	root, err := xmltree.Parse(content)
	if err != nil {
		return nil, nil, err
	}
	nets := pages(root)
	if index >= len(nets) {
		return nil, nil, root.Errorf("this <project> holds no <gspn> page, so no net of GreatSPN")
	}
	r := &reader{project: root, page: nets[index], classes: map[string]*class{}, products: map[string][]string{}, multisets: map[string]*element{}}
	r.Name, r.declared = r.page.Attribute("name"), map[string]bool{}
	for e := range r.page.Child("nodes").Children() {
		r.declared[e.Attribute("name")] = e.Name != "place" && e.Name != "transition"
	}
	for e := range root.Children() {
		switch e.Name {
		case "gspn", "resource-list":
		case "measures":
			r.Ignore("pages of measures")
		case "dta":
			r.Ignore("timed automata")
		default:
			r.Ignore("pages of the kind %.40s", draft.OneLine(e.Name))
		}
	}
	for e := range r.page.Children() {
		if e.Name != "nodes" && e.Name != "edges" {
			return nil, nil, draft.Unknown(e)
		}
	}
	for _, pass := range []struct {
		within string
		read   func(*element) error
	}{{"nodes", r.declaration}, {"nodes", r.node}, {"edges", r.arc}} {
		for e := range r.page.Child(pass.within).Children() {
			if err := cmp.Or(pass.read(e), r.Err()); err != nil {
				return nil, nil, err
			}
		}
	}
	r.levelPriorities()
	return r.Build()
}

func (r *reader) declaration(e *element) (err error) {
	name := e.Attribute("name")
	c := model.Constant{Name: name}
	switch kind := cmp.Or(e.Attribute("consttype"), e.Attribute("type")); {
	case e.Name == "color-class":
		return r.colorClass(e)
	case e.Name == "color-var":
		r.Declare(model.Declaration{Kind: model.ColorVariable, Names: []string{name}, Set: expr.Named(e.Attribute("domain"))}, e.Offset())
		return nil
	case e.Name != "constant" && e.Name != "template":
		return nil
	case e.Attribute("domain") != "":
		r.multisets[name] = e
		r.Warn("The constant %.60q is a marking, so it is written out where it is used.", name)
		return nil
	case kind != "INTEGER" && kind != "REAL" && kind != "":
		return e.Errorf("Jeton cannot read the %s %.60q, which is of the type %.40q", e.Name, name, kind)
	case e.Name == "constant":
		c.Value, err = r.number(e, "value", "")
	default:
		c.Value, err = r.binding(e)
	}
	r.Declare(c, e.Offset())
	return err
}

// binding returns the value that a template last had in the editor, or else the one
// that a page of measures gives it.
func (r *reader) binding(template *element) (*expr.Expr, error) {
	name := template.Attribute("name")
	if strings.TrimSpace(template.Attribute("last-binding")) != "" {
		value, err := r.number(template, "last-binding", "")
		r.Warn("The template %.60q became a constant with its last value, %.40s.", name, value.String())
		return value, err
	}
	for page := range r.project.Children() {
		if page.Attribute("gspn-name") != r.Name {
			continue
		}
		for a := range page.Child("assignments").Children() {
			if a.Attribute("varname") == name && a.Attribute("single-val") != "" {
				value, err := r.number(a, "single-val", "")
				r.Warn("The template %.60q became a constant with the value that the measures give it, %.40s.", name, value.String())
				return value, err
			}
		}
	}
	r.Warn("The template %.60q has no value in the file. It became a constant with the value 1: set it.", name)
	return expr.Int(1), nil
}

func (r *reader) node(e *element) error {
	switch e.Name {
	case "constant", "template", "color-class", "color-var":
		return nil
	case "text-box":
		at, err := draft.Point(e, "x", "y")
		r.Note(model.Note{Text: e.Text(), At: at.Mul(unit), Placed: true, Width: draft.NoteSize(e.Text()).X}, e.Offset())
		if e.Attribute("image-uuid") != "" {
			r.Ignore("the frames and pictures of text boxes")
		}
		return err
	case "place", "transition":
		name := e.Attribute("name")
		if r.FindPlace(name) != nil || r.FindTransition(name) != nil {
			return e.Errorf("two nodes are named %.60q", name)
		}
		if e.Attribute("superposition-tags") != "" {
			r.Ignore("tags for composing nets")
		}
		if e.Name == "place" {
			return r.place(e, r.Place(name, e.Offset()))
		}
		return r.transition(e, r.Transition(name, e.Offset()))
	}
	return draft.Unknown(e)
}

// look finds the center of a node, which is two units high and placed by its corner.
func look(e *element, width, labelY float64) (model.Look, error) {
	at, atErr := draft.Point(e, "x", "y")
	label, labelErr := draft.Point(e, "label-x", "label-y")
	if e.Attribute("label-y") == "" && label.X != 0 {
		label.Y = labelY
	}
	if length := label.Len(); length < 1.4 || length > 8 { // on the node, or astray
		label = model.Point{}
	}
	return model.Look{At: at.Add(model.Point{X: width / 2, Y: 1}).Mul(unit), Placed: e.Attribute("x") != "", Label: label.Mul(unit)}, cmp.Or(atErr, labelErr)
}

func (r *reader) place(e *element, p *draft.Place) (err error) {
	if kind := e.Attribute("type"); kind != "" && kind != "DISCRETE" {
		return e.Errorf("the place %.60q is of the type %.40q: Jeton has whole tokens only", p.Name, kind)
	}
	if p.Look, err = look(e, 2, 1.5); err != nil {
		return err
	}
	if domain := strings.TrimSpace(e.Attribute("domain")); domain != "" {
		p.Color = expr.Named(domain)
		p.Marking, err = r.multiset(e, "marking", domain)
	} else if p.Tokens, err = r.number(e, "marking", "0"); is(p.Tokens, 0) {
		p.Tokens = nil
	}
	return err
}

func is(e *expr.Expr, k int64) bool {
	v, ok := e.Int64()
	return ok && v == k
}

func (r *reader) transition(e *element, t *draft.Transition) error {
	var errs [4]error
	width := 0.9
	switch kind := cmp.Or(e.Attribute("type"), "EXP"); kind {
	case "EXP":
		t.Rate, errs[0] = r.number(e, "delay", "1")
		if servers := strings.TrimSpace(e.Attribute("nservers")); servers == "" || servers == "Infinite" { //lang:fixed GreatSPN's syntax
			t.Servers = expr.Named("inf")
		} else if t.Servers, errs[1] = r.number(e, "nservers", ""); is(t.Servers, 1) {
			t.Servers = nil
		}
	case "IMM":
		width = 0.3
		t.Priority, errs[0] = r.number(e, "priority", "1")
		if t.Weight, errs[1] = r.number(e, "weight", "1"); is(t.Weight, 1) {
			t.Weight = nil
		}
	case "GEN":
		t.After, errs[0] = r.distribution(e)
	default:
		return e.Errorf("the transition %.60q is of the type %.40q: Jeton has exponential, immediate and general ones", t.Name, kind)
	}
	t.Look, errs[2] = look(e, width, -1.5)
	if t.Guard, errs[3] = r.guard(e); t.Guard != nil && t.Guard.Op == expr.True {
		t.Guard = nil
	}
	rotation, err := draft.Coordinate(cmp.Or(e.Attribute("rotation"), "0"), e.Offset())
	t.Angle = (int(math.Round(math.Mod(rotation*180/math.Pi, 180))) + 180) % 180
	return cmp.Or(cmp.Or(errs[:]...), err)
}

// levelPriorities drops the priorities if all immediate transitions have the usual
// one: in Jeton too they go before the timed ones.
func (r *reader) levelPriorities() {
	for _, t := range r.Transitions() {
		if t.Priority != nil && !is(t.Priority, 1) {
			return
		}
	}
	for _, t := range r.Transitions() {
		t.Priority = nil
	}
}

func (r *reader) arc(e *element) (err error) {
	if e.Name != "arc" {
		return draft.Unknown(e)
	}
	kind, ok := map[string]model.ArcKind{"INPUT": model.Takes, "OUTPUT": model.Gives, "INHIBITOR": model.Inhibits}[e.Attribute("kind")]
	if !ok {
		return e.Errorf("this arc is of the kind %.40q: Jeton reads INPUT, OUTPUT and INHIBITOR", e.Attribute("kind"))
	}
	place, transition := e.Attribute("tail"), e.Attribute("head")
	if kind == model.Gives {
		place, transition = transition, place
	}
	p, t, a := r.FindPlace(place), r.FindTransition(transition), model.Arc{Kind: kind}
	switch {
	case p == nil:
		return e.Errorf("this arc needs a place named %.60q, and the net has none", place)
	case t == nil:
		return e.Errorf("this arc needs a transition named %.60q, and the net has none", transition)
	case p.Color != nil:
		a.Colors, err = r.multiset(e, "mult", p.Color.Name)
	default:
		if a.Weight, err = r.number(e, "mult", "1"); is(a.Weight, 1) {
			a.Weight = nil
		}
	}
	if err != nil {
		return err
	}
	for point := range e.Children() {
		at, err := draft.Point(point, "x", "y")
		if err != nil {
			return err
		}
		a.Bends = append(a.Bends, at.Mul(unit))
	}
	r.Connect(p, t, a, e.Offset())
	return nil
}
