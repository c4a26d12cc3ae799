package space

import (
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Measures returns the net's own measures, still without means, and their functions.
func Measures(n *flat.Net) (measures []timing.Measure, functions []*flat.Quantity, err error) {
	for m := range model.All[model.Measure](n.Drawn) {
		q, err := n.Quantity(m.Value)
		if err != nil {
			return nil, nil, words.Errorf("%s: %w", n.Drawn.Describe(m.ID), err)
		}
		measures, functions = append(measures, timing.Measure{Name: m.Name}), append(functions, q)
	}
	return measures, functions, nil
}
