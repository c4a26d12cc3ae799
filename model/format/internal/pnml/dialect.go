package pnml

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format/internal/draft"
)

// decorations are the elements that never affect firing, with their description.
var decorations = map[string]string{
	"finalmarkings": "final markings",
	"stategroup":    "state groups",
	"label":         "second labels",
	"comment":       "comments",
	"description":   "descriptions",
	"documentation": "descriptions",
}

// features are elements that Jeton knows of and cannot read.
var features = map[string]string{
	"shared-place": "TAPAAL's components", "shared-transition": "TAPAAL's components",
}

func unknown(e, parent *element) error {
	if feature := features[e.Name]; feature != "" {
		return e.Errorf("%s has <%s>: Jeton cannot read PNML with %s", describe(parent), e.Name, feature)
	}
	return e.Errorf("%s has <%.40s>, which Jeton cannot read and which may change how the net behaves", describe(parent), e.Name)
}

// readToolData keeps Jeton's own element. The standard lets a reader skip those of
// other tools, but some tools put behavior there.
func (d *document) readToolData(parent, e *element) error {
	switch name := e.Attribute("tool"); name {
	case tool:
		if parent != d.net || d.source != nil {
			return e.Errorf("Jeton's own data must stand once, directly in <net>")
		}
		d.source = e
	case stochasticTool: // readStochastic reads that of a transition
		if parent.Name != "transition" && parent.Name != "place" {
			d.fromProM = true
			d.Warn("ProM's unit of time and its execution policy were left out: timed transitions race, and restart when disabled.")
		}
	case "nupn": // facts that follow from the net
	default:
		if name == "PIPE" && d.parameters[e.Attribute("rateDefinition")] != nil {
			break
		}
		if word := behaviorIn(e); word != "" {
			return e.Errorf("%s has %.40q in its data for the tool %.40s, which Jeton cannot read and which may change how the net behaves", describe(parent), word, name)
		}
		d.Ignore(fmt.Sprintf("data for the tool %.40s", draft.OneLine(name)))
	}
	return nil
}

var behaviorWords = map[string]bool{
	"capacity": true, "priority": true, "guard": true, "condition": true, "weight": true, "invariant": true,
	"inhibitor": true, "inhibition": true, "reset": true, "test": true, "read": true, "arctype": true,
	"rate": true, "delay": true, "duration": true, "interval": true, "timed": true, "distributiontype": true,
}

// behaviorIn returns the first word within e that speaks of behavior, or "".
func behaviorIn(e *element) string {
	words := []string{e.Name}
	for _, a := range e.Attributes {
		if words = append(words, a.Name); a.Name == "key" || a.Name == "type" {
			words = append(words, a.Value)
		}
	}
	if e.Name == "type" {
		words = append(words, value(e))
	}
	for _, word := range words {
		if behaviorWords[strings.ToLower(word)] {
			return word
		}
	}
	for child := range e.Children() {
		if word := behaviorIn(child); word != "" {
			return word
		}
	}
	return ""
}

// readTinaDelay reads a MathML interval.
func readTinaDelay(_ *document, n *node, e *element) error {
	interval := e.Child("interval")
	var bounds []string
	for bound := range interval.Children() {
		if text := bound.Text(); text == "infty" || bound.Name == "infinity" {
			bounds = append(bounds, "inf")
		} else {
			bounds = append(bounds, strings.Replace(text, ",", ".", 1))
		}
	}
	brackets := map[string]string{"closed": "[]", "open": "()", "closed-open": "[)", "open-closed": "(]"}[cmp.Or(interval.Attribute("closure"), "closed")]
	if len(bounds) != 2 || brackets == "" {
		return e.Errorf("the <delay> of %s must hold an <interval> with two bounds", describe(n.element))
	}
	n.set("interval", brackets[:1]+bounds[0]+","+bounds[1]+brackets[1:])
	return nil
}

func (n *node) set(key, value string) {
	n.attributes = append(n.attributes, model.Attribute{Key: key, Value: value})
}

// readCapacity takes 0 for no limit, as PIPE does.
func readCapacity(d *document, n *node, e *element) error {
	k, err := d.count(e, "the capacity", n.element, 0)
	if k > 0 {
		n.set("capacity", strconv.FormatInt(k, 10))
	}
	return err
}

func readTagged[T any](_ *document, _ T, e *element) error {
	if value(e) == "true" {
		return e.Errorf("Jeton cannot read PIPE's tagged tokens")
	}
	return nil
}

func readOrientation(_ *document, n *node, e *element) error {
	if angle, err := strconv.Atoi(value(e)); err == nil && angle != 1 { // old files have 1 for upright
		n.angle = angle
	}
	return nil
}

// readArcPath keeps all points; the two that lie on the nodes are dropped later.
func readArcPath(_ *document, a *arc, e *element) error {
	p, err := point(e)
	a.bends, a.curved = append(a.bends, p), a.curved || e.Attribute("curvePoint") == "true"
	return err
}

// pipeCenter leads from the corner by which PIPE places a node to its center.
var pipeCenter = model.Point{X: 15, Y: 15}

func readPipeNote(d *document, _, e *element) error {
	at, err := point(e)
	if err != nil {
		return err
	}
	width, err := coordinate(e, "width")
	if width > 0 {
		width = min(width+20, 2000) // Jeton's notes have wider margins
	}
	d.notes = append(d.notes, model.Note{Text: value(e), At: at.Sub(pipeCenter), Placed: true, Width: max(width, 0)})
	return err
}

// A pipeClock holds the labels of a transition that make sense only together.
type pipeClock struct{ rate, timed, priority, infiniteServer *element }

// readPipeClocks gives a timed transition its rate, and an immediate one its weight.
// Priorities rank transitions of one kind, so they are dropped if they are all equal.
func (d *document) readPipeClocks() error {
	levels := map[bool]map[string]bool{false: {}, true: {}}
	timed := func(n *node) bool { return strings.EqualFold(value(n.pipe.timed), "true") }
	level := func(n *node) string {
		if n.pipe.timed != nil {
			return cmp.Or(value(n.pipe.priority), "1")
		}
		return cmp.Or(value(n.pipe.priority), "0")
	}
	for _, n := range d.nodes {
		if !n.isPlace {
			levels[timed(n)][level(n)] = true
		}
	}
	for _, n := range d.nodes {
		if n.isPlace {
			continue
		}
		c := n.pipe
		rate, err := d.pipeRate(n)
		if err != nil {
			return err
		}
		switch {
		case c.timed != nil && !timed(n) && !strings.EqualFold(value(c.timed), "false"):
			return c.timed.Errorf("<timed> must be true or false, not %.40q", value(c.timed))
		case c.timed == nil && c.rate != nil:
			return c.rate.Errorf("%s has a <rate>, but no <timed> to say whether that is a speed or a weight", describe(n.element))
		case timed(n) && len(levels[true]) > 1:
			return n.Errorf("%s is timed: Jeton cannot read priorities among PIPE's timed transitions", describe(n.element))
		case timed(n):
			if n.set("rate", cmp.Or(rate, "1")); strings.EqualFold(value(c.infiniteServer), "true") {
				n.set("servers", "inf")
			}
		case rate != "" && rate != "1":
			n.set("weight", rate)
		}
		if !timed(n) && len(levels[false]) > 1 {
			n.set("priority", level(n))
		}
	}
	for _, a := range d.arcs {
		if a.kind == model.Inhibits && a.weight > 1 && a.Child("inscription").Child("value") != nil {
			d.Warn("Inhibitor arcs keep their weights. PIPE 5 ignores them, so set them to 1 if the file comes from there.")
		}
	}
	return nil
}
