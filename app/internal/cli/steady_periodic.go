package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis/timing/periodic"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A periodicReport spells its exact figures as text, such as "1/3" or "2.5".
type periodicReport struct {
	Frequencies map[string]words.Text `json:"frequencies"`
	Period      *words.Text           `json:"period"`
	Start       *words.Text           `json:"start"`
	Unique      *verdict              `json:"unique"`
	OwnSpeed    *verdict              `json:"own_speed"`

	// FrequencyBounds leaves out the transitions that have none.
	FrequencyBounds map[string]words.Text `json:"frequency_bounds"`
	Limits          []frequencyLimit      `json:"limits"`
	Circuit         *criticalCircuit      `json:"critical_circuit"`

	transitions []flat.Transition
	bottleneck  words.Text
}

type frequencyLimit struct {
	Semiflow   vector   `json:"semiflow"`
	Inequality string   `json:"inequality"`
	Bottleneck bool     `json:"bottleneck"`
	Load       *float64 `json:"load"`

	name words.Text
}

type criticalCircuit struct {
	Places      []string    `json:"places"`
	Transitions []string    `json:"transitions"`
	CycleTime   *words.Text `json:"cycle_time"`

	summary words.Text
}

func exactByTransition(n *flat.Net, values []*big.Rat) map[string]words.Text {
	if values == nil {
		return nil
	}
	texts := map[string]words.Text{}
	for t, x := range values {
		if x != nil {
			texts[n.Transitions[t].Name] = exactText(x)
		}
	}
	return texts
}

// solvePeriodic adds what the structure tells even if no regime is found.
func (r *steadyReport) solvePeriodic(ctx context.Context, j *job, f steadyFlags) error {
	n := j.net
	r.periodicReport = &periodicReport{transitions: n.Transitions}
	if c, err := periodic.CriticalCircuit(ctx, n); err == nil {
		r.Circuit = &criticalCircuit{n.PlaceNames(c.Places), n.TransitionNames(c.Transitions), exactOrNull(c.CycleTime), c.Summary}
	}
	bounds, _ := periodic.Bound(ctx, n, j.budget) // they stay null at a limit
	regime, err := periodic.Run(ctx, n, f.tests, j.budget)
	if bounds != nil {
		r.FrequencyBounds, r.Limits, r.bottleneck = exactByTransition(n, bounds.Max), []frequencyLimit{}, bounds.Summary
		for _, l := range bounds.Limits {
			limit := frequencyLimit{newVector(l.Semiflow, n.PlaceNames), l.Formula(n), l.Bottleneck, nil, l.Name(n)}
			if regime != nil {
				limit.Load = new(l.Load(regime))
			}
			r.Limits = append(r.Limits, limit)
		}
	}
	if err != nil {
		return err
	}
	r.Summary, r.steadyMeans = regime.Summary, newSteadyMeans(n, regime.MeanTokens, regime.Throughput, regime.Measures)
	r.setProbabilities(f.conditions, regime.Means)
	r.setDeadlock(regime.Deadlock, regime.TimeToDeadlock)
	r.Frequencies, r.Period, r.Start = exactByTransition(n, regime.Frequencies), exactOrNull(regime.Period), exactOrNull(regime.Start)
	r.Unique, r.OwnSpeed = new(newVerdict(n, regime.Unique)), new(newVerdict(n, regime.OwnSpeed))
	return nil
}

func (r steadyReport) printPeriodic(w io.Writer) {
	if r.Circuit != nil {
		printLines(w, r.Circuit.summary)
	}
	printLines(w, r.bottleneck)
	if r.OwnSpeed != nil {
		lang.Fprintf(w, "At its own speed: %s. %s\n", r.OwnSpeed.Answer, r.OwnSpeed.Reason)
	}
	lang.Fprintf(w, "\ntransition\tfrequency\tat most\n")
	for _, t := range r.transitions {
		fmt.Fprintf(w, "%s\t%s\t%s\n", t.Name, cmp.Or(lang.Show(r.Frequencies[t.Name]), r.Throughput.text(t.Name)), cmp.Or(lang.Show(r.FrequencyBounds[t.Name]), "-"))
	}
	if r.MeanTokens != nil {
		r.printTokens(w)
	}
	const most = 20
	limits := r.Limits
	if len(limits) > most {
		limits = slices.DeleteFunc(slices.Clone(limits), func(l frequencyLimit) bool { return !l.Bottleneck })
	}
	if len(limits) > 0 {
		lang.Fprintf(w, "\ntokens of\tbusy\tlimit\n")
	}
	for _, l := range limits {
		load := "-"
		if l.Load != nil {
			load = lang.T("%.4g%%", 100**l.Load)
		}
		fmt.Fprintf(w, "%s\t%s\t%s\n", lang.Show(l.name), load, l.Inequality)
	}
}
