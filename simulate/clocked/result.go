package clocked

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// An Estimate is a mean over runs, and half the width of its 95% Student
// interval. Either is NaN if it is not known; an interval takes two runs.
type Estimate struct{ Mean, HalfWidth float64 }

// String returns "1.423 ± 0.012", with no more digits than the interval supports,
// or "unknown".
func (e Estimate) String() string {
	switch {
	case math.IsNaN(e.Mean):
		return "unknown"
	case !(e.HalfWidth > 1e-9*math.Abs(e.Mean)):
		return number(e.Mean)
	}
	decimals := max(1-int(math.Floor(math.Log10(e.HalfWidth))), 0)
	if decimals > 9 || math.Abs(e.Mean) >= 1e12 {
		return fmt.Sprintf("%.4g ± %.2g", e.Mean, e.HalfWidth)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, e.Mean, decimals, e.HalfWidth)
}

// number prints a time or a figure with about six digits.
func number(x float64) string {
	if size := math.Abs(x); size >= 1e5 && size < 1e15 {
		return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

// A Result sums up a batch.
type Result struct {
	Runs          int     // that the figures rest on
	Warmup, Until float64 // the time that all of them cover; Until is NaN without runs
	Firings       int64   // observed in all of them
	Dead          int     // the runs that came to a deadlock

	// Stopped is why the batch ended early, or nil. The figures then rest on the runs
	// that were complete or, if there was none, on runs that were cut short.
	Stopped error

	Places      []PlaceResult
	Transitions []TransitionResult
	Measures    []Figure // the net's own, in the order of declaration

	net     *flat.Net
	planned int
	cut     bool
}

// A PlaceResult counts all tokens in a place, available or not.
type PlaceResult struct {
	Tokens       Estimate // the mean over time
	Max          int64    // in any run, if only for an instant
	Peak         Estimate // the maximum of one run
	Waiting      Estimate // the mean stay of a token, by Little's law; unknown if none left
	Distribution []Share  // in order, without the classes that never lasted
}

// A Share is the part of the time during which a place held from Low to High
// tokens. Below 128 the two are equal.
type Share struct {
	Low, High int64
	Estimate
}

// A TransitionResult sums up the work of a transition.
type TransitionResult struct {
	Throughput  Estimate // firings per unit of time
	Utilization Estimate // the part of the time with its clock running or a firing under way
}

// A Figure is an estimate with a name.
type Figure struct {
	Name string
	Estimate
}

// FigureNames lists what a sweep of n can plot: its measures, then "tokens in P"
// and "waiting time in P" for each place, then "throughput of T" and "utilization
// of T" for each transition.
func FigureNames(n *flat.Net) []string {
	var names []string
	for m := range model.All[model.Measure](n.Drawn) {
		names = append(names, m.Name)
	}
	for _, p := range n.Places {
		names = append(names, words.Say("tokens in %s", p.Name).String(), words.Say("waiting time in %s", p.Name).String())
	}
	for _, t := range n.Transitions {
		names = append(names, words.Say("throughput of %s", t.Name).String(), words.Say("utilization of %s", t.Name).String())
	}
	return names
}

// Figures returns the figures that [FigureNames] lists, in the same order.
func (r *Result) Figures() []Figure {
	figures, names := slices.Clone(r.Measures), FigureNames(r.net)
	add := func(estimates ...Estimate) {
		for _, e := range estimates {
			figures = append(figures, Figure{names[len(figures)], e})
		}
	}
	for _, p := range r.Places {
		add(p.Tokens, p.Waiting)
	}
	for _, t := range r.Transitions {
		add(t.Throughput, t.Utilization)
	}
	return figures
}

// Summary says in a few sentences what the figures rest on.
func (r *Result) Summary() string {
	text := words.Say("%s from time %s to %s", words.Count(r.Runs, "run"), number(r.Warmup), number(r.Until)).String()
	switch {
	case r.Runs == 0:
		return words.Say("%s before anything was observed.", analysis.Stopped(r.Stopped)).String()
	case r.cut:
		text = words.Say("%s before any run was complete. %s or later", analysis.Stopped(r.Stopped), text).String()
	case r.Stopped != nil:
		text = words.Say("%s before all %d runs were made. %s", analysis.Stopped(r.Stopped), r.planned, text).String()
	}
	if r.Runs == 1 {
		text += words.Say(". Intervals take at least two runs.").String()
	} else {
		text += words.Say(", with 95% intervals.").String()
	}
	if r.Dead > 0 {
		text += words.Say(" %s ended in a deadlock.", words.Count(r.Dead, "run")).String()
	}
	if r.net.Drawn.Controller() {
		text += words.Say(" Conditions on signals and events are ignored.").String()
	}
	return text
}
