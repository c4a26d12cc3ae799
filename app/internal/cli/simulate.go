package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

type simulateFlags struct {
	until, warmup, policy, sweep string
	runs                         int
	seed                         uint64
	figures                      []string
}

func simulateCommand() *cobra.Command {
	var f simulateFlags
	c := netCommand(lang.T("simulate FILE --until T"), lang.T("Estimate the performance of a net with clocks from random runs"), f.run)
	flags := c.Flags()
	flags.StringVar(&f.until, "until", "1000", lang.T("the `time` at which each run ends"))
	flags.StringVar(&f.warmup, "warmup", "0", lang.T("the `time` before which nothing is counted"))
	flags.IntVar(&f.runs, "runs", 10, lang.T("number of independent runs"))
	flags.Uint64Var(&f.seed, "seed", 1, lang.T("the same seed gives the same result"))
	flags.StringVar(&f.policy, "policy", "random", lang.T("when to fire within an interval: random, earliest or latest"))
	flags.StringVar(&f.sweep, "sweep", "", lang.T("repeat for each value of a constant, as in `N=1..5`, N=0.5..2:0.25 or N=1,2,4"))
	flags.StringArrayVar(&f.figures, "figure", nil, lang.T("a measure or a figure such as \"tokens in Queue\" to print for a sweep"))
	return c
}

func (f *simulateFlags) options() (o clocked.Options, err error) {
	o.Runs, o.Seed = f.runs, f.seed
	if o.Until, err = measure.ParseNumber(f.until); err != nil {
		return o, usageError("--until: %w", err)
	}
	if o.Warmup, err = measure.ParseNumber(f.warmup); err != nil {
		return o, usageError("--warmup: %w", err)
	}
	var ok bool
	if o.Policy, ok = map[string]clocked.Policy{"random": clocked.Random, "earliest": clocked.Earliest, "latest": clocked.Latest}[f.policy]; !ok {
		return o, usageError("--policy is random, earliest or latest, not %q", f.policy)
	}
	if err := o.Check(); err != nil {
		return o, failure{statusUsage, err}
	}
	return o, nil
}

func (f *simulateFlags) run(ctx context.Context, j *job) error {
	o, err := f.options()
	switch {
	case err != nil:
		return err
	case f.sweep != "":
		return f.runSweep(ctx, j, o)
	case len(f.figures) > 0:
		return usageError("--figure goes with --sweep")
	}
	result, err := clocked.Batch(ctx, j.net, o, j.budget)
	if err != nil {
		return err
	}
	return j.emit(newBatchReport(j, result))
}

// batchFigures map the names of nodes and measures to means, or to half widths.
type batchFigures struct {
	MeanTokens  namedFigures `json:"mean_tokens"`
	Throughput  namedFigures `json:"throughput"`
	Utilization namedFigures `json:"utilization"`
	WaitingTime namedFigures `json:"waiting_time"`
	PeakTokens  namedFigures `json:"peak_tokens"`
	Measures    namedFigures `json:"measures"`
}

func newBatchFigures(r *clocked.Result, part func(clocked.Estimate) float64) batchFigures {
	f := batchFigures{namedFigures{}, namedFigures{}, namedFigures{}, namedFigures{}, namedFigures{}, namedFigures{}}
	for p, place := range r.Places {
		name := r.Net.Places[p].Name
		f.MeanTokens[name], f.WaitingTime[name], f.PeakTokens[name] = nullable(part(place.Tokens)), nullable(part(place.Waiting)), nullable(part(place.Peak))
	}
	for t, transition := range r.Transitions {
		name := r.Net.Transitions[t].Name
		f.Throughput[name], f.Utilization[name] = nullable(part(transition.Throughput)), nullable(part(transition.Utilization))
	}
	for _, m := range r.Measures {
		f.Measures[m.Name] = nullable(part(m.Estimate))
	}
	return f
}

type tokenShare struct {
	Low       int64    `json:"low"`
	High      int64    `json:"high"`
	Share     *float64 `json:"share"`
	HalfWidth *float64 `json:"half_width"`
}

type batchReport struct {
	Summary  words.Text `json:"summary"`
	Complete bool       `json:"complete"`
	Runs     int        `json:"runs"`
	Warmup   float64    `json:"warmup"`
	Until    *float64   `json:"until"`
	Firings  int64      `json:"firings"`
	DeadRuns int        `json:"dead_runs"`
	batchFigures
	HalfWidth    batchFigures            `json:"half_width"`
	MaxTokens    map[string]*int64       `json:"max_tokens"`
	Distribution map[string][]tokenShare `json:"distribution"`

	result *clocked.Result
}

// newBatchReport takes the job whose net ran.
func newBatchReport(j *job, r *clocked.Result) batchReport {
	report := batchReport{
		r.Summary(), r.Stopped == nil, r.Runs, r.Warmup, nullable(r.Until), r.Firings, r.Dead,
		newBatchFigures(r, func(e clocked.Estimate) float64 { return e.Mean }),
		newBatchFigures(r, func(e clocked.Estimate) float64 { return e.HalfWidth }),
		map[string]*int64{}, map[string][]tokenShare{}, r,
	}
	for p, place := range r.Places {
		name, shares := r.Net.Places[p].Name, []tokenShare{}
		for _, s := range place.Distribution {
			shares = append(shares, tokenShare{s.Low, s.High, nullable(s.Mean), nullable(s.HalfWidth)})
		}
		if report.Distribution[name], report.MaxTokens[name] = shares, nil; r.Runs > 0 {
			report.MaxTokens[name] = &place.Max
		}
	}
	j.addTotals(report.MeanTokens, report.Throughput)
	j.addZeros(report.HalfWidth.MeanTokens, report.HalfWidth.Throughput)
	return report
}

func (r batchReport) print(w io.Writer) {
	if printLines(w, r.Summary); r.Runs == 0 {
		return
	}
	lang.Fprintf(w, "\nplace\tmean tokens\tmaximum\twaiting time\n")
	for p, place := range r.result.Places {
		lang.Fprintf(w, "%s\t%s\t%d\t%s\n", r.result.Net.Places[p].Name, place.Tokens.Text(), place.Max, place.Waiting.Text())
	}
	lang.Fprintf(w, "\ntransition\tthroughput\tutilization\n")
	for t, transition := range r.result.Transitions {
		lang.Fprintf(w, "%s\t%s\t%s\n", r.result.Net.Transitions[t].Name, transition.Throughput.Text(), transition.Utilization.Text())
	}
	if len(r.result.Measures) > 0 {
		lang.Fprintf(w, "\nmeasure\tmean\n")
	}
	for _, m := range r.result.Measures {
		lang.Fprintf(w, "%s\t%s\n", m.Name, m.Text())
	}
}
