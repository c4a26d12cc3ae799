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
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
)

// A periodicReport spells its exact figures as text, such as "1/3" or "2.5".
type periodicReport struct {
	Frequencies map[string]string `json:"frequencies"`
	Period      *string           `json:"period"`
	Start       *string           `json:"start"`
	Unique      *verdict          `json:"unique"`
	OwnSpeed    *verdict          `json:"own_speed"`

	// FrequencyBounds leaves out the transitions that have none.
	FrequencyBounds map[string]string `json:"frequency_bounds"`
	Limits          []frequencyLimit  `json:"limits"`
	Circuit         *criticalCircuit  `json:"critical_circuit"`

	transitions []flat.Transition
	bottleneck  string
}

type frequencyLimit struct {
	Semiflow   vector   `json:"semiflow"`
	Inequality string   `json:"inequality"`
	Bottleneck bool     `json:"bottleneck"`
	Load       *float64 `json:"load"`

	name string
}

type criticalCircuit struct {
	Places      []string `json:"places"`
	Transitions []string `json:"transitions"`
	CycleTime   *string  `json:"cycle_time"`

	summary string
}

func exactText(x *big.Rat) *string {
	if x == nil {
		return nil
	}
	return new(expr.Rat(x).String())
}

func exactByTransition(n *flat.Net, values []*big.Rat) map[string]string {
	if values == nil {
		return nil
	}
	texts := map[string]string{}
	for t, x := range values {
		if x != nil {
			texts[n.Transitions[t].Name] = *exactText(x)
		}
	}
	return texts
}

// solvePeriodic adds what the structure tells even if no regime is found.
func (r *steadyReport) solvePeriodic(ctx context.Context, j *job, f steadyFlags) error {
	n := j.net
	r.periodicReport = &periodicReport{transitions: n.Transitions}
	if c, err := periodic.CriticalCircuit(ctx, n); err == nil {
		r.Circuit = &criticalCircuit{n.PlaceNames(c.Places), n.TransitionNames(c.Transitions), exactText(c.CycleTime), lang.Show(c.Summary)}
	}
	bounds, _ := periodic.Bound(ctx, n, j.budget) // they stay null at a limit
	regime, err := periodic.Run(ctx, n, f.tests, j.budget)
	if bounds != nil {
		r.FrequencyBounds, r.Limits, r.bottleneck = exactByTransition(n, bounds.Max), []frequencyLimit{}, lang.Show(bounds.Summary)
		for _, l := range bounds.Limits {
			limit := frequencyLimit{newVector(l.Semiflow, n.PlaceNames), l.Formula(n), l.Bottleneck, nil, lang.Show(l.Name(n))}
			if regime != nil {
				limit.Load = new(l.Load(regime))
			}
			r.Limits = append(r.Limits, limit)
		}
	}
	if err != nil {
		return err
	}
	r.Summary, r.steadyMeans = lang.Show(regime.Summary), newSteadyMeans(n, regime.MeanTokens, regime.Throughput, regime.Measures)
	r.setProbabilities(f.conditions, regime.Means)
	r.setDeadlock(regime.Deadlock, regime.TimeToDeadlock)
	r.Frequencies, r.Period, r.Start = exactByTransition(n, regime.Frequencies), exactText(regime.Period), exactText(regime.Start)
	r.Unique, r.OwnSpeed = new(newVerdict(n, regime.Unique)), new(newVerdict(n, regime.OwnSpeed))
	return nil
}

func (r steadyReport) printPeriodic(w io.Writer) {
	if r.Circuit != nil {
		fmt.Fprintln(w, r.Circuit.summary)
	}
	if r.bottleneck != "" {
		fmt.Fprintln(w, r.bottleneck)
	}
	if r.OwnSpeed != nil {
		lang.Fprintf(w, "At its own speed: %s. %s\n", r.OwnSpeed.Answer, r.OwnSpeed.Reason)
	}
	fmt.Fprintln(w, lang.T("\ntransition\tfrequency\tat most"))
	for _, t := range r.transitions {
		fmt.Fprintf(w, "%s\t%s\t%s\n", t.Name, cmp.Or(r.Frequencies[t.Name], r.Throughput.text(t.Name)), cmp.Or(r.FrequencyBounds[t.Name], "-"))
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
		fmt.Fprintln(w, lang.T("\ntokens of\tbusy\tlimit"))
	}
	for _, l := range limits {
		load := "-"
		if l.Load != nil {
			load = fmt.Sprintf("%.4g%%", 100**l.Load)
		}
		fmt.Fprintf(w, "%s\t%s\t%s\n", l.name, load, l.Inequality)
	}
}
