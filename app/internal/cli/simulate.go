package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/simulate/clocked"
)

type simulateFlags struct {
	until, warmup, policy, sweep string
	runs                         int
	seed                         uint64
	figures                      []string
}

func simulateCommands() []*cobra.Command {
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
	return []*cobra.Command{c}
}

func (f *simulateFlags) options() (o clocked.Options, err error) {
	o.Runs, o.Seed = f.runs, f.seed
	if o.Until, err = clocked.ParseNumber(f.until); err != nil {
		return o, usageError("--until: %s", err.Error())
	}
	if o.Warmup, err = clocked.ParseNumber(f.warmup); err != nil {
		return o, usageError("--warmup: %s", err.Error())
	}
	if o.Policy, err = clocked.ParsePolicy(f.policy); err == nil {
		err = o.Check()
	}
	if err != nil {
		return o, usageError("%s", err.Error())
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
		return usageError("%s goes with --sweep", "--figure")
	}
	result, err := clocked.Batch(ctx, j.net, o, j.budget)
	if err != nil {
		return err
	}
	r := newBatchReport(j.net, result)
	j.addTotals(r.MeanTokens, r.Throughput)
	j.addZeros(r.HalfWidth.MeanTokens, r.HalfWidth.Throughput)
	return j.emit(r)
}

func (f *simulateFlags) runSweep(ctx context.Context, j *job, o clocked.Options) error {
	name, list, ok := strings.Cut(f.sweep, "=")
	if name = strings.TrimSpace(name); !ok {
		return usageError("--sweep takes NAME=VALUES, not %q", f.sweep)
	}
	if !slices.ContainsFunc(slices.Collect(model.All[model.Constant](j.drawn)), func(c model.Constant) bool { return c.Name == name }) {
		return usageError("--sweep: the net has no constant named %q", name)
	}
	values, err := clocked.ParseValues(list)
	if err != nil {
		return usageError("--sweep: %s", err.Error())
	}
	r, names := sweepReport{Constant: name}, clocked.FigureNames(j.net)
	for _, figure := range f.figures {
		if !slices.Contains(names, figure) {
			return usageError("--figure: the net has no measure or figure named %q", figure)
		}
		r.figures = append(r.figures, slices.Index(names, figure))
	}
	points, err := clocked.Sweep(ctx, j.drawn, name, values, o, j.budget)
	if err != nil {
		return err
	}
	for _, p := range points {
		value, _ := p.Value.Float64()
		r.Points = append(r.Points, sweepPoint{nullable(value), newBatchReport(j.net, p.Result), p.Value})
	}
	return j.emit(r)
}

// batchFigures map the names of nodes and measures to means, or to half widths.
type batchFigures struct {
	MeanTokens  map[string]*float64 `json:"mean_tokens"`
	Throughput  map[string]*float64 `json:"throughput"`
	Utilization map[string]*float64 `json:"utilization"`
	WaitingTime map[string]*float64 `json:"waiting_time"`
	PeakTokens  map[string]*float64 `json:"peak_tokens"`
	Measures    map[string]*float64 `json:"measures"`
}

func newBatchFigures(n *flat.Net, r *clocked.Result, part func(clocked.Estimate) float64) batchFigures {
	type column = map[string]*float64
	f := batchFigures{column{}, column{}, column{}, column{}, column{}, column{}}
	for p, place := range r.Places {
		name := n.Places[p].Name
		f.MeanTokens[name], f.WaitingTime[name], f.PeakTokens[name] = nullable(part(place.Tokens)), nullable(part(place.Waiting)), nullable(part(place.Peak))
	}
	for t, transition := range r.Transitions {
		name := n.Transitions[t].Name
		f.Throughput[name], f.Utilization[name] = nullable(part(transition.Throughput)), nullable(part(transition.Utilization))
	}
	for _, m := range r.Measures {
		f.Measures[m.Name] = nullable(part(m.Estimate))
	}
	return f
}

// nullable turns a figure that is not known into JSON's null.
func nullable(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

type tokenShare struct {
	Low       int64    `json:"low"`
	High      int64    `json:"high"`
	Share     *float64 `json:"share"`
	HalfWidth *float64 `json:"half_width"`
}

type batchReport struct {
	Summary  string   `json:"summary"`
	Complete bool     `json:"complete"`
	Runs     int      `json:"runs"`
	Warmup   float64  `json:"warmup"`
	Until    *float64 `json:"until"`
	Firings  int64    `json:"firings"`
	DeadRuns int      `json:"dead_runs"`
	batchFigures
	HalfWidth    batchFigures            `json:"half_width"`
	MaxTokens    map[string]*int64       `json:"max_tokens"`
	Distribution map[string][]tokenShare `json:"distribution"`

	net    *flat.Net
	result *clocked.Result
}

func newBatchReport(n *flat.Net, r *clocked.Result) batchReport {
	report := batchReport{
		r.Summary(), r.Stopped == nil, r.Runs, r.Warmup, nullable(r.Until), r.Firings, r.Dead,
		newBatchFigures(n, r, func(e clocked.Estimate) float64 { return e.Mean }),
		newBatchFigures(n, r, func(e clocked.Estimate) float64 { return e.HalfWidth }),
		map[string]*int64{}, map[string][]tokenShare{}, n, r,
	}
	for p, place := range r.Places {
		name, shares := n.Places[p].Name, []tokenShare{}
		for _, s := range place.Distribution {
			shares = append(shares, tokenShare{s.Low, s.High, nullable(s.Mean), nullable(s.HalfWidth)})
		}
		if report.Distribution[name], report.MaxTokens[name] = shares, nil; r.Runs > 0 {
			report.MaxTokens[name] = &place.Max
		}
	}
	return report
}

func (r batchReport) print(w io.Writer) {
	if fmt.Fprintln(w, r.Summary); r.Runs == 0 {
		return
	}
	fmt.Fprint(w, lang.T("\nplace\tmean tokens\tmaximum\twaiting time\n"))
	for p, place := range r.result.Places {
		fmt.Fprintf(w, "%s\t%s\t%d\t%s\n", r.net.Places[p].Name, place.Tokens, place.Max, place.Waiting)
	}
	fmt.Fprint(w, "\ntransition\tthroughput\tutilization\n")
	for t, transition := range r.result.Transitions {
		fmt.Fprintf(w, "%s\t%s\t%s\n", r.net.Transitions[t].Name, transition.Throughput, transition.Utilization)
	}
	if len(r.result.Measures) > 0 {
		fmt.Fprint(w, "\nmeasure\tmean\n")
	}
	for _, m := range r.result.Measures {
		fmt.Fprintf(w, "%s\t%s\n", m.Name, m.Estimate)
	}
}

type sweepPoint struct {
	Value *float64 `json:"value"`
	batchReport
	exact *big.Rat
}

type sweepReport struct {
	Constant string       `json:"constant"`
	Points   []sweepPoint `json:"sweep"`
	figures  []int        // those to print, as indices into Result.Figures
}

// print shows the figures that were asked for, else the net's measures, else each
// batch in full.
func (r sweepReport) print(w io.Writer) {
	first := r.Points[0]
	if len(r.figures) == 0 {
		for i := range first.result.Measures {
			r.figures = append(r.figures, i)
		}
	}
	if len(r.figures) == 0 {
		for i, p := range r.Points {
			if i > 0 {
				fmt.Fprintln(w)
			}
			lang.Fprintf(w, "With %s = %s: ", r.Constant, expr.Rat(p.exact))
			p.print(w)
		}
		return
	}
	row := func(head string, p sweepPoint, cell func(clocked.Figure) string) {
		cells, all := []string{head}, p.result.Figures()
		for _, i := range r.figures {
			cells = append(cells, cell(all[i]))
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
	fmt.Fprintf(w, "%s\n\n", first.Summary)
	row(r.Constant, first, func(f clocked.Figure) string { return f.Name })
	for _, p := range r.Points {
		row(expr.Rat(p.exact).String(), p, func(f clocked.Figure) string { return f.Estimate.String() })
	}
	for _, p := range r.Points {
		if p.Summary != first.Summary {
			lang.Fprintf(w, "With %s = %s: %s\n", r.Constant, expr.Rat(p.exact), p.Summary)
		}
	}
}
