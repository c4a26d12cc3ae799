package signals

import (
	"slices"
	"strings"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
)

// Missing lists names that a net does not know, by the kind that their use suggests.
type Missing map[model.SignalKind][]string

// MissingIn returns what an item names and n lacks. A name in an edge or a condition
// is taken for an input, one that triggers for an event, and one in arithmetic for a variable.
func MissingIn(n *model.Net, item model.Item) Missing {
	missing, known := Missing{}, Names(n, Kinds...)
	for c := range model.All[model.Constant](n) {
		known = append(known, c.Name)
	}
	add := func(kind model.SignalKind, name string) {
		if !slices.Contains(known, name) {
			missing[kind], known = append(missing[kind], name), append(known, name)
		}
	}
	var scan func(e *expr.Expr, kind model.SignalKind)
	scan = func(e *expr.Expr, kind model.SignalKind) {
		switch {
		case e == nil:
			return
		case e.Op == expr.Name && n.PlaceNamed(e.Name) == 0:
			add(kind, e.Name)
		case e.Op == expr.Call && (e.Name == "rise" || e.Name == "fall"):
			kind = model.InputSignal
		case e.Op != expr.Not && e.Op != expr.And && e.Op != expr.Or:
			kind = Variable
		}
		for _, arg := range e.Args {
			scan(arg, kind)
		}
	}
	switch x := item.(type) {
	case model.Place:
		for _, o := range x.Sets {
			add(model.OutputSignal, o.Signal)
			scan(o.If, model.InputSignal)
		}
		scan(x.Known, model.InputSignal)
	case model.Transition:
		for _, a := range x.Actions {
			add(Variable, a.Variable)
			scan(a.Value, Variable)
		}
		scan(x.When, model.InputSignal)
		scan(x.On, model.EventSignal)
	case model.Never:
		scan(x.Condition, model.InputSignal)
	}
	return missing
}

// Declare declares them all.
func (m Missing) Declare(e *model.Edit) {
	for _, kind := range Kinds {
		Declare(e, kind, m[kind])
	}
}

// String returns words such as "inputs m, a and variable count".
func (m Missing) String() string {
	var parts []string
	for _, kind := range Kinds {
		if names := m[kind]; len(names) == 1 {
			parts = append(parts, string(kind)+" "+names[0])
		} else if len(names) > 1 {
			parts = append(parts, string(kind)+"s "+strings.Join(names, ", "))
		}
	}
	return strings.Join(parts, lang.T(" and "))
}
