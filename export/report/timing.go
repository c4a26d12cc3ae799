package report

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strconv"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/classes"
	"github.com/jeton/jeton/analysis/timing/markov"
	"github.com/jeton/jeton/analysis/timing/periodic"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

func (a *author) timing(ctx context.Context) {
	a.begin("Timing")
	method, err := timing.Choose(a.net)
	if err == nil {
		err = map[timing.Method]func(context.Context) error{timing.Classes: a.classes, timing.Markov: a.markov, timing.Periodic: a.periodic}[method](ctx)
	}
	if err == nil {
		return
	}
	why := method.Unknown(err).Reason
	a.add(block{Text: why})
	if _, obstacle := errors.AsType[*timing.Obstacle](err); !obstacle {
		a.cut(words.Say("Timing"), why)
	}
}

func (a *author) classes(ctx context.Context) error {
	g, err := classes.Build(ctx, a.net, a.budget)
	if err != nil {
		return err
	}
	if _, obstacle := errors.AsType[*timing.Obstacle](g.Stopped); g.Stopped != nil && !obstacle {
		a.stopped(words.Say("State classes"), g.Stopped)
	}
	text := g.Summary
	if g.Timeless != nil {
		text = words.Join(" ", text, g.Timeless.Reason)
	}
	a.claims(words.Say("With the clocks"), text, []claim{
		claimOf("Bounded", g.Bounded), claimOf("Deadlock-free", g.DeadlockFree), claimOf("No dead transition", g.QuasiLive),
	})
	return nil
}

func (a *author) markov(ctx context.Context) error {
	chain, err := markov.Build(ctx, a.net, a.budget)
	if err != nil {
		return err
	}
	s, err := chain.Steady(ctx, a.budget)
	if err != nil {
		return err
	}
	a.add(block{Text: s.Summary})
	a.means(s.MeanTokens, s.Throughput, nil, s.Measures)
	return nil
}

func (a *author) periodic(ctx context.Context) error {
	if c, err := periodic.CriticalCircuit(ctx, a.net); err == nil { // other nets have none
		a.add(block{Text: c.Summary})
	}
	r, err := periodic.Run(ctx, a.net, nil, a.budget)
	if err != nil {
		return err
	}
	a.add(block{Text: r.Summary})
	a.means(r.MeanTokens, r.Throughput, r.Frequencies, r.Measures)
	return nil
}

// means lists the figures of the long run. Exact, if not nil, stands in for throughput.
func (a *author) means(tokens, throughput []float64, exact []*big.Rat, measures []timing.Measure) {
	if len(measures) > 0 {
		a.list(words.Say("Measures"), words.Text{}, []words.Phrase{"Measure", "Mean"}, len(measures), func(i int) []words.Text {
			return []words.Text{words.Plain(measures[i].Name), figure(measures[i].Mean)}
		})
	}
	if len(tokens) > 0 {
		a.list(words.Say("Tokens in the long run"), words.Text{}, []words.Phrase{"Place", "Mean tokens"}, len(tokens), func(p int) []words.Text {
			return []words.Text{words.Plain(a.net.Places[p].Name), figure(tokens[p])}
		})
	}
	if len(throughput) > 0 {
		a.list(words.Say("Throughput"), words.Text{}, []words.Phrase{"Transition", "Firings per unit of time"}, len(throughput), func(t int) []words.Text {
			if exact != nil && exact[t] != nil {
				return []words.Text{words.Plain(a.net.Transitions[t].Name), words.Decimal(expr.Rat(exact[t]).String())}
			}
			return []words.Text{words.Plain(a.net.Transitions[t].Name), figure(throughput[t])}
		})
	}
}

func figure(x float64) words.Text {
	switch {
	case math.IsNaN(x):
		return words.Say("unknown")
	case math.IsInf(x, 0):
		return words.Say("not finite")
	}
	return words.Decimal(strconv.FormatFloat(x, 'g', 6, 64))
}
