package pnml

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format/internal/draft"
)

// A share is the tokens of one of PIPE's colors.
type share struct {
	color string
	count int64
}

// shares reads a list such as "Blue,0,Red,1" without its zeros, and notes its colors.
// It reports whether the label is such a list.
func (d *document) shares(e *element) (list []share, ok bool, err error) {
	words := strings.Split(value(e), ",")
	if _, err := strconv.Atoi(strings.TrimSpace(words[0])); err == nil || len(words)%2 != 0 {
		return nil, false, nil
	}
	for pair := range slices.Chunk(words, 2) {
		color := draft.OneLine(pair[0])
		k, ok := draft.Count(strings.TrimSpace(pair[1]))
		switch {
		case !ok || color == "":
			return nil, true, e.Errorf("expected a color and a whole number from 0 to 10^18, found %.60q", strings.Join(pair, ","))
		case k == 0:
			continue
		case slices.ContainsFunc(list, func(s share) bool { return s.color == color }):
			return nil, true, e.Errorf("the color %.40q is listed twice", color)
		case !slices.Contains(d.palette, color):
			if d.palette = append(d.palette, color); len(d.palette) > 100 {
				return nil, true, e.Errorf("the net has more than 100 of PIPE's colors")
			}
		}
		list = append(list, share{color, k})
	}
	return list, true, nil
}

// pipeMultiset returns the colors of a marking or a weight whose count was k. A bare
// number is of PIPE's default color.
func (d *document) pipeMultiset(label *element, k int64) *expr.Expr {
	list, listed, _ := d.shares(label) // count has read it before
	if !listed && k > 0 {
		if list = []share{{"Default", k}}; !slices.Contains(d.palette, "Default") {
			d.palette = append(d.palette, "Default")
		}
	}
	var terms []*expr.Expr
	for _, s := range list {
		term := expr.Named(s.color)
		if s.count > 1 {
			term = expr.Apply(expr.Multiply, expr.Int(s.count), term)
		}
		terms = append(terms, term)
	}
	return expr.Chain(expr.Add, terms)
}

// buildPipeColors is build for a net whose tokens have several colors. Each arc names
// its colors, so there are no variables.
func (d *document) buildPipeColors(base *model.Net) (*model.Net, error) {
	const set = "TokenColor"
	d.settleNames(base)
	net := &draft.Net{Name: d.name}
	for c := range model.All[model.Constant](base) {
		net.Declare(c, d.net.Offset())
	}
	for _, n := range d.nodes {
		drawn := model.Node{Name: n.name, Look: n.look}
		if n.isPlace && n.attributes != nil {
			return nil, n.Errorf("%s has a capacity for all colors together, and Jeton's hold for each color", describe(n.element))
		} else if n.isPlace {
			net.Place(n.name, n.Offset()).Place = model.Place{Node: drawn, Color: expr.Named(set), Marking: d.pipeMultiset(n.Child("initialMarking"), n.tokens)}
			continue
		}
		t, err := n.withAttributes(model.Transition{Node: drawn, Angle: n.angle})
		if err != nil {
			return nil, err
		}
		net.Transition(n.name, n.Offset()).Transition = t.(model.Transition)
	}
	for _, a := range d.arcs {
		if a.kind == model.Inhibits {
			d.Warn("Inhibitor arcs test only the colors that they list. In PIPE 5 they need an empty place: give them the inscription all if the file comes from there.")
		}
		drawn := model.Arc{Kind: a.kind, Colors: d.pipeMultiset(a.Child("inscription"), a.weight), Bends: a.bends, Curved: a.curved}
		net.Connect(net.Place(a.place.name, a.Offset()), net.Transition(a.transition.name, a.Offset()), drawn, a.Offset())
	}
	colors := expr.Apply(expr.Set)
	for _, color := range d.palette {
		colors.Args = append(colors.Args, expr.Named(color))
	}
	net.Declare(model.Declaration{Kind: model.ColorSet, Names: []string{set}, Set: colors}, d.net.Offset())
	for _, note := range d.notes {
		net.Note(note, d.net.Offset())
	}
	n, _, err := net.Build() // the names are settled, so it has nothing to say
	return n, err
}

// readPipeParameter keeps a named rate as a constant.
func readPipeParameter(d *document, _, e *element) error {
	name := draft.OneLine(e.Attribute("name"))
	x, err := expr.Parse(e.Attribute("expression"))
	if err != nil || x.Op != expr.Number || name == "" || name == "inf" || d.parameters[name] != nil {
		d.Ignore("the names of PIPE's parameters") // each node repeats the value
		return nil
	}
	d.parameters[name], d.constants = x, append(d.constants, model.Constant{Name: name, Value: x})
	return nil
}

var tokenCount = regexp.MustCompile(`#\(\s*([^(),]+?)\s*\)`)

// pipeRate reads a rate, in which #(id) counts the tokens of a place.
func (d *document) pipeRate(n *node) (string, error) {
	if n.pipe.rate == nil {
		return "", nil
	}
	known := true
	text := tokenCount.ReplaceAllStringFunc(value(n.pipe.rate), func(count string) string {
		id := tokenCount.FindStringSubmatch(count)[1]
		if place := d.byID[id]; place != nil && place.isPlace {
			n.counted = append(n.counted, place)
		} else {
			known = false
		}
		return expr.Quote(id)
	})
	x, err := expr.Parse(text)
	if err != nil || !known || strings.Contains(text, "#") {
		return "", n.pipe.rate.Errorf("Jeton cannot read %.60q as the rate of %s", value(n.pipe.rate), describe(n.element))
	}
	name := cmp.Or(n.Attribute("parameter"), n.Child("toolspecific").Attribute("rateDefinition"))
	if parameter := d.parameters[name]; parameter != nil && parameter.String() == x.String() {
		return expr.Quote(name), nil
	}
	return x.String(), nil
}

// withNames returns a rate with the settled names of the places that it counts.
func (n *node) withNames(rate string) string {
	x, err := expr.Parse(rate)
	if err != nil {
		return rate
	}
	names := map[string]string{}
	for _, place := range n.counted {
		names[place.Attribute("id")] = place.target.name
	}
	return x.Rename(names, nil).String()
}
