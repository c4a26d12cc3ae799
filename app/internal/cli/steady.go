package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/markov"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

type steadyFlags struct {
	conditions []string
	at         string
	steps      uint
	list       uint
	generator  bool

	tests []*flat.Quantity // the conditions, compiled
	time  float64          // at, parsed
}

type steadyReport struct {
	Method   string     `json:"method"`
	Summary  words.Text `json:"summary"`
	Tangible *int       `json:"tangible"`
	steadyMeans

	DeadlockProbability *float64 `json:"deadlock_probability"`
	TimeToDeadlock      *float64 `json:"time_to_deadlock"`
	// TimeIfDeadlock stands in where only some runs end.
	TimeIfDeadlock *float64 `json:"time_to_deadlock_if_reached,omitempty"`

	// Obstacle is the unknown verdict, with its evidence, when figures are missing.
	Obstacle *verdict `json:"obstacle,omitempty"`

	*markovReport
	*periodicReport

	aside words.Text // the obstacle's reason, unless it is the summary
}

// steadyMeans are the figures of the long run, or of one time.
type steadyMeans struct {
	MeanTokens    namedFigures `json:"mean_tokens"`
	Throughput    namedFigures `json:"throughput"`
	Measures      namedFigures `json:"measures,omitempty"`
	Probabilities namedFigures `json:"probabilities,omitempty"`

	net      *flat.Net
	measures []timing.Measure
	asked    []string
}

func newSteadyMeans(n *flat.Net, tokens, throughput []float64, measures []timing.Measure) steadyMeans {
	m := steadyMeans{namedFigures{}, namedFigures{}, namedFigures{}, namedFigures{}, n, measures, nil}
	for p, mean := range tokens {
		m.MeanTokens.set(n.Places[p].Name, mean)
	}
	for t, rate := range throughput {
		m.Throughput.set(n.Transitions[t].Name, rate)
	}
	for _, own := range measures {
		m.Measures.set(own.Name, own.Mean)
	}
	return m
}

func (m *steadyMeans) setProbabilities(conditions []string, values []float64) {
	m.asked = conditions
	for i, condition := range conditions {
		m.Probabilities.set(condition, values[i])
	}
}

func steadyCommand() *cobra.Command {
	var f steadyFlags
	c := netCommand(lang.T("steady FILE"), lang.T("Solve a net with rates or fixed delays for its long-run figures"), func(ctx context.Context, j *job) error {
		if err := f.parse(j.net); err != nil {
			return err
		}
		method, err := timing.Choose(j.net)
		if method == timing.Classes {
			method, err = timing.Periodic, timing.Periodic.Check(j.net)
		}
		r := steadyReport{Method: method.String()}
		switch {
		case err != nil:
		case method == timing.Markov:
			err = r.solveMarkov(ctx, j, f)
		case f.at != "" || f.generator || f.list > 0:
			return usageError("--at, --list and --generator need a net with rates")
		default:
			err = r.solvePeriodic(ctx, j, f)
		}
		if isFault(err) {
			return err
		}
		if err != nil {
			why := method.Unknown(err)
			if r.Obstacle = new(newVerdict(j.net, why)); r.Summary.Empty() {
				r.Summary = why.Reason
			} else {
				r.aside = why.Reason
			}
		}
		j.addTotals(r.MeanTokens, r.Throughput)
		return j.emit(r)
	})
	flags := c.Flags()
	flags.StringArrayVar(&f.conditions, "condition", nil, lang.T("give the probability of a condition, such as `'Queue >= 3'`"))
	flags.StringVar(&f.at, "at", "", lang.T("also give the figures at this `time`"))
	flags.UintVar(&f.steps, "steps", 0, lang.T("with --at, trace the curves from time 0 in `N` steps"))
	flags.UintVar(&f.list, "list", 0, lang.T("show the `N` most likely markings"))
	flags.BoolVar(&f.generator, "generator", false, lang.T("show the generator matrix, for up to %d markings", markov.MaxGenerator))
	return c
}

func (f *steadyFlags) parse(n *flat.Net) error {
	for _, text := range f.conditions {
		test, err := measure.ParseCondition(n, text)
		if err != nil {
			return usageError("--condition %q: %w", text, err)
		}
		f.tests = append(f.tests, test)
	}
	if f.steps > 100_000 || f.steps > 0 && f.at == "" {
		return usageError("--steps needs --at, and is at most 100000")
	}
	if f.at == "" {
		return nil
	}
	if e, err := expr.Parse(f.at); err == nil {
		if at, err := n.Drawn.Value(e); err == nil && at.Sign() >= 0 {
			f.time, _ = at.Float64()
			return nil
		}
	}
	return usageError("--at takes a time of 0 or more, not %q", f.at)
}

func (r *steadyReport) setDeadlock(probability, time float64) {
	if r.DeadlockProbability = &probability; probability == 1 {
		r.TimeToDeadlock = &time
	} else if probability > 0 {
		r.TimeIfDeadlock = &time
	}
}

func (r steadyReport) print(w io.Writer) {
	printLines(w, r.Summary, r.aside)
	if r.TimeIfDeadlock != nil {
		lang.Fprintf(w, "The runs that end do so after a mean time of %.6g.\n", *r.TimeIfDeadlock)
	}
	if r.markovReport != nil {
		r.printMarkov(w)
	}
	if r.periodicReport != nil {
		r.printPeriodic(w)
	}
}

func (m steadyMeans) printTokens(w io.Writer) {
	lang.Fprintf(w, "\nplace\tmean tokens\n")
	for _, p := range m.net.Places {
		fmt.Fprintf(w, "%s\t%s\n", p.Name, m.MeanTokens.text(p.Name))
	}
	if len(m.measures) > 0 {
		lang.Fprintf(w, "\nmeasure\tmean\n")
	}
	for _, own := range m.measures {
		fmt.Fprintf(w, "%s\t%s\n", own.Name, m.Measures.text(own.Name))
	}
	if len(m.asked) > 0 {
		lang.Fprintf(w, "\ncondition\tprobability\n")
	}
	for _, condition := range m.asked {
		fmt.Fprintf(w, "%s\t%s\n", condition, m.Probabilities.text(condition))
	}
}

// isFault reports whether err says that the net itself is wrong. That is bad
// input, while any other error of a timing method only leaves figures unknown.
func isFault(err error) bool {
	o, ok := errors.AsType[*timing.Obstacle](err)
	return ok && o.Kind == timing.Fault
}
