package pnml

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// stochasticTool names the data in which ProM and pm4py put a transition's clock.
const stochasticTool = "StochasticPetriNet"

const withoutData words.Phrase = "The data variables and guards of the original were left out. This is its control flow alone, which may allow more."

// readData says on the drawing too that the net lacks its data, so that the saved
// file still does.
func readData[T any](d *document, _ T, _ *element) error {
	if !d.hasData {
		d.hasData, d.notes = true, append(d.notes, model.Note{Text: withoutData.String()}) //lang:fixed a part of the net
		d.Warn(withoutData)
	}
	return nil
}

// properties returns the clock of a transition by key, and the element that holds it.
func properties(n *node) (map[string]string, *element) {
	for data := range n.Children() {
		if data.Name == "toolspecific" && data.Attribute("tool") == stochasticTool {
			values := map[string]string{}
			for property := range data.Children() {
				values[property.Attribute("key")] = property.Text()
			}
			return values, data
		}
	}
	return nil, nil
}

// readStochastic gives a timed transition its distribution, and an immediate one its
// weight. Priorities rank the immediate ones, and are dropped if they are all equal.
func (d *document) readStochastic() error {
	var immediate []*node
	var levels []string
	ranked := false
	for _, n := range d.nodes {
		values, data := properties(n)
		switch law := strings.ToUpper(values["distributionType"]); {
		case data == nil:
		case n.isPlace:
			return data.Errorf("%s has a distribution, which only a transition can", describe(n.element))
		case law == "IMMEDIATE" || law == "UNDEFINED" || law == "":
			if weight := cmp.Or(values["weight"], "1"); weight != "1" && weight != "1.0" {
				n.set("weight", weight)
			}
			immediate, levels = append(immediate, n), append(levels, cmp.Or(values["priority"], "0"))
			ranked = ranked || levels[len(levels)-1] != levels[0]
		default:
			if err := d.readDistribution(n, law, values, data); err != nil {
				return err
			}
		}
	}
	for i, n := range immediate {
		if ranked {
			n.set("priority", levels[i])
		}
	}
	return nil
}

func (d *document) readDistribution(n *node, law string, values map[string]string, data *element) error {
	var args []*expr.Expr
	for word := range strings.SplitSeq(values["distributionParameters"], ";") {
		x, err := expr.Parse(word)
		if err != nil || x.Op != expr.Number {
			return data.Errorf("the distribution of %s has the parameter %.40q, which is no number from 0 up", describe(n.element), word)
		}
		args = append(args, x)
	}
	_, trained := values["trainingData"]
	switch {
	case law == "EXPONENTIAL" && len(args) == 1:
		n.set("rate", args[0].String())
	case law == "DETERMINISTIC" && len(args) == 1:
		n.set("after", args[0].String())
	case law == "NORMAL" && len(args) == 2:
		n.set("after", expr.Calling("normal", args...).String())
	case law == "UNIFORM" && len(args) == 2 && (d.fromProM || trained):
		d.Warn("Uniform distributions were read as ProM writes them, from a start to an end.")
		n.set("after", expr.Calling("uniform", args...).String())
	case law == "UNIFORM" && len(args) == 2:
		d.Warn("Uniform distributions were read as pm4py writes them, with a start and a width.")
		n.set("after", expr.Calling("uniform", args[0], expr.Rat(new(big.Rat).Add(args[0].Value, args[1].Value))).String())
	default:
		return data.Errorf("%s has the distribution %.40s with %d parameters: Jeton reads exponential, deterministic, normal and uniform ones from this tool", describe(n.element), law, len(args))
	}
	if weight := cmp.Or(values["weight"], "1"); weight != "1" && weight != "1.0" {
		d.Warn("The weights of timed transitions were left out: in Jeton, the first whose time is up wins a conflict.")
	}
	return nil
}
