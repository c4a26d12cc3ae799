package format

import (
	"context"
	"slices"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format/internal/draft"
	"github.com/jeton/jeton/model/format/internal/pnml"
	"github.com/jeton/jeton/model/words"
)

// An Export is a file that is ready to be written.
type Export struct {
	Data []byte
	// Losses are sentences on what the file lacks of the net, or has in another form.
	// Those that change behavior come first.
	Losses []words.Text
	// Alters is set if the net in the file may behave otherwise.
	Alters bool
}

// A feature is a set of things that a net may have and a format may lack.
type feature uint

const (
	inhibitors feature = 1 << iota
	capacities
	priorities
	intervals
	clocks
	signals
	constants
	questions
	notes
	drawing

	everything = drawing<<1 - 1
	behavior   = inhibitors | capacities | priorities | intervals | clocks | signals
)

var featureNames = []words.Phrase{
	"inhibitor arcs##feature", "capacities##feature", "priorities##feature", "time intervals##feature", "rates, delays and weights in conflicts",
	"a controller's signals, conditions and actions", "the names of constants", "queries and measures", "notes##feature", "positions##feature",
}

func featuresOf(item model.Item) (found feature) {
	has := func(f feature, present bool) {
		if present {
			found |= f
		}
	}
	switch x := item.(type) {
	case model.Place:
		has(capacities, x.Capacity != nil)
		has(clocks, x.Delay != nil)
		has(signals, x.Sets != nil)
		has(drawing, x.Placed)
	case model.Transition:
		has(priorities, x.Priority != nil)
		has(intervals, x.Interval != nil)
		has(clocks, x.Duration != nil || x.Rate != nil || x.After != nil || x.Weight != nil)
		has(signals, x.When != nil || x.On != nil || x.Actions != nil)
		has(drawing, x.Placed)
	case model.Arc:
		has(inhibitors, x.Kind == model.Inhibits)
	case model.Priority:
		return priorities
	case model.Signals, model.Variable:
		return signals
	case model.Constant:
		return constants
	case model.Query, model.Measure:
		return questions
	case model.Note:
		return notes
	}
	return found
}

// lacking lists the features of a net among some. Those that affect firing come with
// the first nodes that have them.
func lacking(n *model.Net, among feature) (affecting, others []words.Text) {
	const examples = 3
	var found feature
	bearers := make([][]string, len(featureNames))
	for item := range model.All[model.Item](n) {
		has := featuresOf(item) & among
		if found |= has; has&behavior == 0 {
			continue
		}
		id := item.Head().ID
		if a, ok := item.(model.Arc); ok {
			id = a.Transition
		}
		node, isNode := n.Node(id)
		for i, names := range bearers {
			if isNode && has&(1<<i) != 0 && len(names) <= examples && !slices.Contains(names, expr.Quote(node.Name)) {
				bearers[i] = append(names, expr.Quote(node.Name))
			}
		}
	}
	for i, name := range featureNames {
		if len(bearers[i]) > examples {
			bearers[i][examples] = "…"
		}
		switch f := found & (1 << i); {
		case f&behavior != 0 && bearers[i] != nil:
			affecting = append(affecting, words.Join(" ", words.Say(name), words.Plain("("+strings.Join(bearers[i], ", ")+")")))
		case f&behavior != 0:
			affecting = append(affecting, words.Say(name))
		case f != 0:
			others = append(others, words.Say(name))
		}
	}
	return affecting, others
}

// Export prepares a file in a [Writable] format. Where that has no colors or subnets,
// the net is unfolded and flattened first, which may take long or fail.
func (f *Format) Export(ctx context.Context, n *model.Net) (Export, error) {
	if f == Jeton {
		return Export{Data: f.write(n)}, nil
	}
	if f.Whole() {
		return f.exportWhole(n), nil
	}
	if f.writePlain == nil {
		return Export{}, words.Errorf("the format %s is only read", f.Name)
	}
	flat, err := expand.Flat(ctx, n)
	if err != nil {
		return Export{}, words.Errorf("%s needs the net unfolded: %w", f.Name, err)
	}
	data, changes, err := f.writePlain(flat.Drawn)
	if err != nil {
		return Export{}, err
	}
	affecting, _ := lacking(flat.Drawn, behavior&^f.holds)
	x := Export{Data: data, Alters: affecting != nil}
	for _, what := range affecting {
		x.Losses = append(x.Losses, words.Say("%s cannot hold %s.", f.Name, what))
	}
	if n.Hierarchical() {
		x.Losses = append(x.Losses, words.Say("Subnets are flattened into one net."))
	}
	if places, transitions, _ := flat.Drawn.Size(); flattened(n).Colored() {
		x.Losses = append(x.Losses, words.Say("Colors are unfolded into a plain net (places: %d, transitions: %d).", places, transitions))
	}
	if flat.Pruned {
		x.Losses = append(x.Losses, words.Say("Colors that never occur and bindings that never fire are left out."))
	}
	x.Losses = append(x.Losses, changes...)
	if _, others := lacking(n, everything&^behavior&^f.holds); others != nil {
		x.Losses = append(x.Losses, draft.LeftOut(others))
	}
	return x, nil
}

// exportWhole says what other tools will miss in a file from which Jeton misses nothing.
func (f *Format) exportWhole(n *model.Net) Export {
	x, whole := Export{Data: f.write(n)}, flattened(n)
	affecting, others := lacking(whole, everything&^f.holds)
	for _, what := range affecting {
		x.Losses = append(x.Losses, words.Say("Other tools will not see %s.", what))
	}
	if n.Hierarchical() {
		x.Losses = append(x.Losses, words.Say("Other tools will see the subnets flattened into one net."))
	}
	if whole.Colored() && !pnml.Symmetric(x.Data) {
		x.Losses = append(x.Losses, words.Say("Other tools will see the colors unfolded, since the standard cannot say them all."))
	}
	if others != nil {
		x.Losses = append(x.Losses, words.Say("Other tools will not see what does not affect firing: %s.", draft.Abridged(others)))
	}
	return x
}

// flattened returns n itself if it is too large to flatten.
func flattened(n *model.Net) *model.Net {
	if whole, _, err := n.Flatten(); err == nil {
		return whole
	}
	return n
}
