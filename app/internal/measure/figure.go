package measure

import (
	"math"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

// A Figure names one result of a batch. It goes by the name of its node, since the
// values of a sweep may unfold to different nets.
type Figure struct {
	Kind Kind
	Of   string // a measure, a place or a transition
}

// Kind says what a figure tells.
type Kind uint8

// The kinds of figure.
const (
	Own Kind = iota // one of the net's measures
	Tokens
	Waiting
	Throughput
	Utilization
)

// Title heads a list of figures of this kind.
func (k Kind) Title() words.Phrase {
	return [...]words.Phrase{"Measures", "Mean tokens", "Waiting time", "Throughput", "Utilization"}[k]
}

// Text names the figure, as in "tokens in Queue".
func (f Figure) Text() words.Text {
	return words.Say([...]words.Phrase{"%s", "tokens in %s", "waiting time in %s", "throughput of %s", "utilization of %s"}[f.Kind], f.Of)
}

func (f Figure) String() string { return f.Text().String() }

// Figures lists those of a net: of its measures, its places, then its transitions.
func Figures(n *flat.Net) (figures []Figure) {
	for m := range model.All[model.Measure](n.Drawn) {
		figures = append(figures, Figure{Own, m.Name})
	}
	for _, p := range n.Places {
		figures = append(figures, Figure{Tokens, p.Name}, Figure{Waiting, p.Name})
	}
	for _, t := range n.Transitions {
		figures = append(figures, Figure{Throughput, t.Name}, Figure{Utilization, t.Name})
	}
	return figures
}

// Estimates are the figures of one batch.
type Estimates map[Figure]clocked.Estimate

// EstimatesOf returns all the [Figures] of a batch.
func EstimatesOf(r *clocked.Result) Estimates {
	all := Estimates{}
	for _, m := range r.Measures {
		all[Figure{Own, m.Name}] = m.Estimate
	}
	for i, p := range r.Places {
		name := r.Net.Places[i].Name
		all[Figure{Tokens, name}], all[Figure{Waiting, name}] = p.Tokens, p.Waiting
	}
	for i, t := range r.Transitions {
		name := r.Net.Transitions[i].Name
		all[Figure{Throughput, name}], all[Figure{Utilization, name}] = t.Throughput, t.Utilization
	}
	return all
}

// At returns a figure, which is unknown if the batch's net lacks its node.
func (all Estimates) At(f Figure) clocked.Estimate {
	if e, ok := all[f]; ok {
		return e
	}
	return clocked.Estimate{Mean: math.NaN(), HalfWidth: math.NaN()}
}
