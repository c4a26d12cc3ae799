// Package tapaal reads the untimed nets of TAPAAL (.tapn). Its components are stacked
// on one sheet, where each shared node is drawn once. Token ages have no counterpart
// in Jeton, so whatever tests one is refused.
package tapaal

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format/internal/draft"
	"github.com/jeton/jeton/model/format/internal/xmltree"
	"github.com/jeton/jeton/model/words"
)

type element = xmltree.Element

// zoom makes room for Jeton's nodes, which are larger than TAPAAL's.
const zoom = 4.0 / 3

// center leads from the corner by which TAPAAL places a node to its center.
var center = model.Point{X: 15, Y: 15}

var ownNode = regexp.MustCompile(`<(\w+:)?(place|transition)\s[^>]*\bpositionX\s*=`)

// Recognize reports whether content has the nodes of TAPAAL, whose root is PNML's.
func Recognize(content string) bool {
	head := content[:min(len(content), 1<<20)]
	return strings.Contains(head, "positionX") && xmltree.Root(head) == "pnml" && ownNode.MatchString(head)
}

type reader struct {
	draft.Net
	shared map[[2]string]*element // by tag and name
	bottom float64                // of the components so far
}

// A component is one <net> of the file.
type component struct {
	*reader
	number int
	shift  model.Point
	nodes  map[string]node // by id
}

type node struct {
	place      *draft.Place
	transition *draft.Transition
	here       bool // it is drawn in this component
}

// Read reads the active components as one net.
func Read(content string) (*model.Net, []words.Text, error) {
	root, err := xmltree.Parse(content)
	if err != nil {
		return nil, nil, err
	}
	r := &reader{shared: map[[2]string]*element{}, bottom: math.Inf(-1)}
	var components []*element
	for e := range root.Children() {
		switch e.Name {
		case "net":
			if e.Attribute("active") == "false" {
				r.Ignore("inactive components")
			} else {
				components = append(components, e)
			}
		case "shared-place", "shared-transition":
			r.shared[[2]string{strings.TrimPrefix(e.Name, "shared-"), e.Attribute("name")}] = e
		case "constant":
			value, err := number(e, "value", 0)
			if err != nil {
				return nil, nil, err
			}
			r.Declare(model.Constant{Name: e.Attribute("name"), Value: cmp.Or(value, expr.Int(0))}, e.Offset())
		case "query":
			r.Ignore("TAPAAL's queries")
		case "k-bound":
		case "feature":
			if e.Attribute("isColored") == "true" {
				return nil, nil, colored(e)
			}
			if e.Attribute("isStochastic") == "true" {
				return nil, nil, e.Errorf("this is a stochastic net of TAPAAL, which rests on token ages: Jeton does not have them")
			}
		default:
			return nil, nil, unknown(e)
		}
	}
	if components == nil {
		return nil, nil, root.Errorf("the file holds no active <net>")
	}
	for i, e := range components {
		c := &component{reader: r, number: i, nodes: map[string]node{}}
		if err := c.read(e); err != nil {
			return nil, nil, err
		}
	}
	if len(components) == 1 {
		r.Name = components[0].Attribute("id")
	} else {
		r.Warn("The %d components are drawn one below the other, and each shared node once.", len(components))
	}
	return r.Build()
}

func colored(e *element) error {
	return e.Errorf("this is a colored net of TAPAAL, and Jeton reads only its plain ones: export it there as PNML")
}

func unknown(e *element) error {
	switch e.Name {
	case "declaration", "type", "hlinitialMarking", "hlinscription", "condition":
		return colored(e)
	}
	return draft.Unknown(e)
}

// number reads a whole number or the name of a constant, and gives nil for usual.
func number(e *element, key string, usual int64) (*expr.Expr, error) {
	word := strings.TrimSpace(e.Attribute(key))
	switch k, ok := draft.Count(word); {
	case word == "" || ok && k == usual:
		return nil, nil
	case ok:
		return expr.Int(k), nil
	}
	if x, err := expr.Parse(word); err == nil && x.Op == expr.Name {
		return x, nil
	}
	return nil, e.Errorf("%s must be a whole number from 0 to 10^18 or a constant, not %.40q", key, word)
}

func (c *component) read(net *element) error {
	top, bottom := math.Inf(1), math.Inf(-1)
	for e := range net.Children() {
		if e.Attribute("positionY") != "" {
			at, err := draft.Point(e, "positionX", "positionY")
			if err != nil {
				return err
			}
			top, bottom = min(top, at.Y), max(bottom, at.Y)
		}
	}
	if top <= bottom {
		c.shift.Y = max(0, c.bottom-top)
		c.bottom = bottom + c.shift.Y + 120
	}
	var arcs []*element
	for e := range net.Children() {
		var err error
		switch e.Name {
		case "place", "transition":
			err = c.node(e)
		case "arc":
			arcs = append(arcs, e)
		case "labels":
			var size model.Point
			size, err = draft.Point(e, "width", "height")
			c.Note(model.Note{Text: e.Text(), At: c.position(e).Sub(center.Mul(zoom)), Placed: true, Width: min(max(size.X, 0)*zoom, 2000)}, e.Offset())
		default:
			err = unknown(e)
		}
		if err != nil {
			return err
		}
	}
	for _, e := range arcs {
		if err := c.arc(e); err != nil {
			return err
		}
	}
	return nil
}

func (c *component) position(e *element) model.Point {
	at, _ := draft.Point(e, "positionX", "positionY") // read has checked it
	return at.Add(c.shift).Mul(zoom)
}

func compact(text string) string { return strings.Join(strings.Fields(text), "") }

func (c *component) node(e *element) (err error) {
	for child := range e.Children() {
		return unknown(child)
	}
	name, id := cmp.Or(e.Attribute("name"), e.Attribute("id")), cmp.Or(e.Attribute("id"), e.Attribute("name"))
	if _, taken := c.nodes[id]; taken {
		return e.Errorf("two nodes have the id %.60q", id)
	}
	key, data := strconv.Itoa(c.number)+" "+id, e
	if shared := c.shared[[2]string{e.Name, name}]; shared != nil {
		key, data = "shared "+name, shared //lang:fixed a key
	}
	drawn := model.Node{Name: name, Look: model.Look{At: c.position(e), Placed: e.Attribute("positionY") != ""}}
	var n node
	if e.Name == "place" {
		if invariant := compact(data.Attribute("invariant")); invariant != "" && invariant != "<inf" {
			return data.Errorf("the place %.60q has the invariant %.40q: Jeton does not have token ages", name, data.Attribute("invariant"))
		}
		n.here = c.FindPlace(key) == nil
		if n.place = c.Place(key, data.Offset()); n.here {
			n.place.Node = drawn
			n.place.Tokens, err = number(data, "initialMarking", 0)
		}
	} else {
		if data.Attribute("player") == "1" {
			c.Ignore("which player owns a transition")
		}
		if data.Attribute("urgent") == "true" {
			c.Ignore("urgency, in a net without time")
		}
		n.here = c.FindTransition(key) == nil
		if n.transition = c.Transition(key, e.Offset()); n.here {
			angle, _ := strconv.Atoi(e.Attribute("angle"))
			n.transition.Node, n.transition.Angle = drawn, (angle%180+180)%180
		}
	}
	c.nodes[id] = n
	return err
}

func (c *component) arc(e *element) (err error) {
	var ends [2]node
	for i, key := range [...]string{"source", "target"} {
		var ok bool
		if ends[i], ok = c.nodes[e.Attribute(key)]; !ok {
			return e.Errorf("the %s of this arc is %.60q, which is no node of its component", key, e.Attribute(key))
		}
	}
	from, to := ends[0], ends[1]
	p, t := cmp.Or(from.place, to.place), cmp.Or(from.transition, to.transition)
	if p == nil || t == nil {
		return e.Errorf("this arc joins two nodes of one kind")
	}
	var a model.Arc
	switch kind := e.Attribute("type"); {
	case kind == "transport":
		return e.Errorf("%.60q has a transport arc: Jeton does not have token ages", t.Name)
	case (kind == "tapnInhibitor" || kind == "inhibitor") && from.place != nil:
		a.Kind = model.Inhibits
	case kind != "timed" && kind != "normal" && kind != "":
		return e.Errorf("Jeton cannot read an arc of the kind %.40q from %.60q", kind, e.Attribute("source"))
	case from.place == nil:
		a.Kind = model.Gives
	}
	if inscription := compact(e.Attribute("inscription")); inscription != "" && inscription != "1" && inscription != "[0,inf)" {
		return e.Errorf("an arc of %.60q has the interval %.40q: Jeton does not have token ages", t.Name, inscription)
	}
	if a.Weight, err = number(e, "weight", 1); err != nil {
		return err
	}
	for child := range e.Children() {
		if child.Name != "arcpath" {
			return unknown(child)
		}
		at, err := draft.Point(child, "xCoord", "yCoord")
		if err != nil {
			return err
		}
		a.Bends, a.Curved = append(a.Bends, at.Add(c.shift).Sub(center).Mul(zoom)), a.Curved || child.Attribute("arcPointType") == "true"
	}
	if len(a.Bends) > 2 && from.here && to.here {
		a.Bends = a.Bends[1 : len(a.Bends)-1] // the others lie on the nodes
	} else {
		a.Bends, a.Curved = nil, false
	}
	c.Connect(p, t, a, e.Offset())
	return c.Err()
}
