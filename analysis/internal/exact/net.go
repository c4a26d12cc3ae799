package exact

import (
	"math/big"
	"strings"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
)

// Effects returns the columns of the incidence matrix: for each transition, what
// it does to the places.
func Effects(n *flat.Net) []Vector {
	columns := make([]Vector, len(n.Transitions))
	for t := range columns {
		effects := n.Transitions[t].Effects
		columns[t] = make(Vector, len(effects))
		for i, e := range effects {
			columns[t][i] = Entry{e.Place, Of(e.Delta)}
		}
	}
	return columns
}

// Balances returns the rows of the incidence matrix: for each place, what the
// transitions do to it.
func Balances(n *flat.Net) []Vector { return Transpose(Effects(n), len(n.Places)) }

// Dense returns the vector with these coordinates, such as a marking's.
func Dense(values []int64) Vector {
	var v Vector
	for i, value := range values {
		v = v.With(i, Of(value))
	}
	return v[:len(v):len(v)]
}

// Import returns v in the form that this package computes with.
func Import(v analysis.Vector) Vector {
	result := make(Vector, 0, len(v))
	for _, term := range v {
		result = result.With(term.Node, OfBig(term.Value))
	}
	return result
}

// Export returns v in the form that verdicts carry.
func (v Vector) Export() analysis.Vector {
	result, values := make(analysis.Vector, len(v)), make([]big.Int, len(v))
	for i, e := range v {
		if e.Value.large != nil {
			values[i].Set(e.Value.large)
		} else {
			values[i].SetInt64(e.Value.small)
		}
		result[i] = analysis.Term{Node: e.Index, Value: &values[i]}
	}
	return result
}

// Tokens spells out weights of places, as in "M(p1) − 3·M(p2)".
func (v Vector) Tokens(n *flat.Net) string { return v.spell(n.PlaceNames(v.Support()), "M(", ")") }

// Firings spells out counts of transitions, as in "2·t1 + t2".
func (v Vector) Firings(n *flat.Net) string { return v.spell(n.TransitionNames(v.Support()), "", "") }

func (v Vector) spell(names []string, before, after string) string {
	if len(v) == 0 {
		return "0"
	}
	var b strings.Builder
	for i, e := range v {
		switch negative := e.Value.Sign() < 0; {
		case negative && i == 0:
			b.WriteString("−")
		case negative:
			b.WriteString(" − ")
		case i > 0:
			b.WriteString(" + ")
		}
		if size := e.Value.Abs(); size != One {
			b.WriteString(size.String() + "·")
		}
		b.WriteString(before + names[i] + after)
	}
	return b.String()
}
