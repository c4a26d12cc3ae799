package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/markov"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

type markovReport struct {
	Vanishing     int             `json:"vanishing"`
	ClosedClasses *int            `json:"closed_classes"`
	Residual      *float64        `json:"residual"`
	Solver        words.Phrase    `json:"solver,omitempty"`
	Markings      []likelyMarking `json:"markings,omitempty"`
	Generator     *generatorRows  `json:"generator,omitempty"`
	Transient     *transientMeans `json:"transient,omitempty"`
}

type likelyMarking struct {
	Marking     map[string]int64 `json:"marking"`
	Probability float64          `json:"probability"`

	text words.Text
}

type generatorRows struct {
	Markings []words.Text `json:"markings"`
	Rates    [][]float64  `json:"rates"`
}

type transientMeans struct {
	Time float64 `json:"time"`
	steadyMeans
	Markings []likelyMarking `json:"markings,omitempty"`

	// Curves has the probability of each condition at the Times or, if there is
	// none, the mean tokens of each place.
	Times  []float64            `json:"times,omitempty"`
	Curves map[string][]float64 `json:"curves,omitempty"`

	traced []string
}

func (r *steadyReport) solveMarkov(ctx context.Context, j *job, f steadyFlags) error {
	chain, err := markov.Build(ctx, j.net, j.budget)
	if err != nil {
		return err
	}
	r.Tangible, r.markovReport = new(chain.Len()), &markovReport{Vanishing: chain.Vanishing()}
	if f.generator {
		if r.Generator = (&generatorRows{[]words.Text{}, chain.Generator()}); r.Generator.Rates != nil {
			for i := range chain.Len() {
				r.Generator.Markings = append(r.Generator.Markings, timing.MarkingText(j.net, chain.Marking(i)))
			}
		}
	}
	describe := func(d *markov.Distribution) (m steadyMeans, likeliest []likelyMarking, err error) {
		probabilities, err := d.Means(ctx, f.tests)
		if err != nil {
			return m, nil, err
		}
		m = newSteadyMeans(j.net, d.MeanTokens, d.Throughput, d.Measures)
		m.setProbabilities(f.conditions, probabilities)
		for _, i := range d.Likeliest(int(min(f.list, uint(chain.Len())))) {
			marking := chain.Marking(i)
			likeliest = append(likeliest, likelyMarking{tokenCounts(j.net, marking), d.Probabilities[i], timing.MarkingText(j.net, marking)})
		}
		return m, likeliest, nil
	}

	steady, unsolved := chain.Steady(ctx, j.budget)
	if unsolved == nil {
		if r.steadyMeans, r.Markings, err = describe(steady.Distribution); err != nil {
			return err
		}
		r.Summary, r.ClosedClasses, r.Residual, r.Solver = steady.Summary, new(len(steady.Classes)), &steady.Residual, steady.Solver
		r.setDeadlock(steady.Deadlock, steady.TimeToDeadlock)
	}
	if f.at == "" {
		return unsolved
	}
	names, traced := f.traced(j.net)
	course, err := chain.Transient(ctx, f.time, int(max(f.steps, 1)), traced, steady, j.budget)
	if err != nil {
		return err
	}
	t := &transientMeans{Time: f.time, Curves: map[string][]float64{}, traced: names}
	if t.steadyMeans, t.Markings, err = describe(course.Distribution); err != nil {
		return err
	}
	for i, name := range names {
		t.Times, t.Curves[name] = course.Times, course.Curves[i]
	}
	r.Transient = t
	return unsolved
}

// traced returns what the curves show.
func (f steadyFlags) traced(n *flat.Net) (names []string, quantities []*flat.Quantity) {
	if f.steps == 0 {
		return nil, nil
	}
	if f.tests != nil {
		return f.conditions, f.tests
	}
	for p, place := range n.Places {
		names = append(names, place.Name)
		quantities = append(quantities, &flat.Quantity{At: func(m flat.Marking) float64 { return float64(m[p]) }, Places: []int{p}})
	}
	return names, quantities
}

func (r steadyReport) printMarkov(w io.Writer) {
	size := words.Say("%s, %s vanishing.", words.Count(*r.Tangible, "tangible marking"), words.Number(r.Vanishing))
	if r.Residual == nil {
		printLines(w, size)
	} else {
		fmt.Fprintln(w, lang.Show(size), lang.T("Solved by %s, with a residual of %.1g.", r.Solver, *r.Residual))
		r.steadyMeans.printAll(w, r.Markings)
	}
	if g := r.Generator; g != nil && g.Rates == nil {
		lang.Fprintf(w, "\nThe generator is shown for up to %d markings.\n", markov.MaxGenerator)
	} else if g != nil {
		lang.Fprintf(w, "\ngenerator")
		for i := range g.Rates {
			fmt.Fprintf(w, "\tM%d", i)
		}
		for i, row := range g.Rates {
			fmt.Fprintf(w, "\nM%d = %s", i, lang.Show(g.Markings[i]))
			for _, rate := range row {
				lang.Fprintf(w, "\t%.6g", rate)
			}
		}
		fmt.Fprintln(w)
	}
	if t := r.Transient; t != nil {
		lang.Fprintf(w, "\nAt time %g:\n", t.Time)
		if t.printAll(w, t.Markings); t.traced != nil {
			fmt.Fprintf(w, "\n%s\n", strings.Join(slices.Concat([]string{lang.T("time")}, t.traced), "\t"))
		}
		for i, time := range t.Times {
			lang.Fprintf(w, "%.6g", time)
			for _, name := range t.traced {
				lang.Fprintf(w, "\t%.6g", t.Curves[name][i])
			}
			fmt.Fprintln(w)
		}
	}
}

func (m steadyMeans) printAll(w io.Writer, likeliest []likelyMarking) {
	lang.Fprintf(w, "\ntransition\tthroughput\n")
	for _, t := range m.net.Transitions {
		fmt.Fprintf(w, "%s\t%s\n", t.Name, m.Throughput.text(t.Name))
	}
	if m.printTokens(w); likeliest != nil {
		lang.Fprintf(w, "\nmarking\tprobability\n")
	}
	for _, l := range likeliest {
		lang.Fprintf(w, "%s\t%.6g\n", l.text, l.Probability)
	}
}
