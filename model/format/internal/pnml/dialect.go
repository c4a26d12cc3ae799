package pnml

import (
	"cmp"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format/internal/draft"
	"github.com/jeton/jeton/model/words"
)

// decorations are the elements that never affect firing, with their description.
var decorations = map[string]words.Phrase{
	"finalmarkings": "final markings",
	"stategroup":    "state groups",
	"label":         "second labels",
	"comment":       "comments",
	"description":   "descriptions",
	"documentation": "descriptions",
}

// features are elements that Jeton knows of and cannot read.
var features = map[string]words.Phrase{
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
	case tool: //lang:fixed a name in files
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
		d.Ignore("data for the tool %.40s", draft.OneLine(name))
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
	said := []string{e.Name}
	for _, a := range e.Attributes {
		if said = append(said, a.Name); a.Name == "key" || a.Name == "type" {
			said = append(said, a.Value)
		}
	}
	if e.Name == "type" {
		said = append(said, value(e))
	}
	for _, word := range said {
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
