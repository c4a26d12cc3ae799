package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/reduce"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

type reduceFlags struct {
	output string
	keep   []string
	steps  int
	list   bool
}

func reduceCommand() *cobra.Command {
	var f reduceFlags
	c := netCommand(lang.T("reduce FILE -o OUT"), lang.T("Make a net smaller by rules that keep chosen properties"), f.run)
	c.Flags().StringVarP(&f.output, "output", "o", "", lang.T("`file` to write"))
	c.Flags().StringSliceVar(&f.keep, "keep", reduce.Default.Keys(),
		lang.T("`properties` to keep: bounded, live, deadlock_free, safe, quasi_live, reversible, home_state; or invariants alone"))
	c.Flags().IntVar(&f.steps, "steps", 0, lang.T("take at most this many steps (default all)"))
	c.Flags().BoolVar(&f.list, "list", false, lang.T("list where a rule applies, and write nothing"))
	needOneOf(c, "output", "list")
	allowOneOf(c, "output", "list")
	allowOneOf(c, "steps", "list")
	return c
}

type reduceReport struct {
	Steps     []reduceStep     `json:"steps"`
	Options   []reduceStep     `json:"options"` // with --list
	Obstacles []reduceObstacle `json:"obstacles"`
	Keeps     []string         `json:"keeps"`
	Before    nodeCounts       `json:"before"`
	After     nodeCounts       `json:"after"`

	PlaceOrigins      map[string][]string `json:"place_origins"`
	TransitionOrigins map[string][]string `json:"transition_origins"`

	// With --keep invariants; the list is null if some may be missing.
	Semiflows []vector   `json:"p_semiflows"`
	Stopped   words.Text `json:"stopped,omitzero"`
	Files     []string   `json:"files"`

	closing []words.Text // sentences for a person
}

type nodeCounts struct {
	Places      int `json:"places"`
	Transitions int `json:"transitions"`
}

func countNodes(n *model.Net) (c nodeCounts) {
	c.Places, c.Transitions, _ = n.Size()
	return c
}

func (c nodeCounts) text() words.Text {
	return words.Say("%s and %s", words.Count(c.Places, "place"), words.Count(c.Transitions, "transition"))
}

type reduceObstacle struct {
	Rule   string     `json:"rule"`
	Title  words.Text `json:"title"`
	Node   string     `json:"node"`
	Reason words.Text `json:"reason"`
}

type reduceStep struct {
	reduceObstacle
	Equation words.Text `json:"equation,omitzero"`
	Keeps    []string   `json:"keeps"`
	Loses    []string   `json:"loses"`
}

func newReduceSteps(steps []reduce.Step) []reduceStep {
	list := make([]reduceStep, len(steps))
	for i, s := range steps {
		list[i] = reduceStep{reduceObstacle{s.Rule, words.Say(s.Title), s.Node, s.Why}, s.Equation, s.Keeps.Keys(), (reduce.Behavior &^ s.Keeps).Keys()}
	}
	return list
}

func (f *reduceFlags) run(ctx context.Context, j *job) error {
	keep, err := reduce.ParseProperties(f.keep)
	switch {
	case err != nil:
		return usageError("--keep: %s", err)
	case keep == 0:
		return usageError("%s needs at least one property", "--keep")
	case f.steps < 0:
		return usageError("%s cannot be negative", "--steps")
	}
	var steps, options, obstacles []reduce.Step
	var stopped error
	if !f.list {
		steps, stopped = reduce.Run(ctx, j.net, nil, keep, j.budget)
	}
	if f.steps > 0 && f.steps < len(steps) {
		steps = steps[:f.steps]
	} else if stopped == nil {
		options, obstacles, stopped = reduce.Options(ctx, j.net, steps, keep, j.budget)
	}
	result, err := reduce.Apply(j.net, steps)
	if err != nil {
		return err
	}
	r := reduceReport{
		Steps: newReduceSteps(steps), Options: newReduceSteps(options), Obstacles: []reduceObstacle{}, Keeps: reduce.Kept(steps).Keys(),
		Before: countNodes(j.net.Drawn), After: countNodes(result.Net), Files: []string{},
		PlaceOrigins: map[string][]string{}, TransitionOrigins: map[string][]string{},
	}
	for _, s := range newReduceSteps(obstacles) {
		r.Obstacles = append(r.Obstacles, s.reduceObstacle)
	}
	for id, origins := range result.Origins {
		switch x := result.Net.Item(id).(type) {
		case model.Place:
			r.PlaceOrigins[x.Name] = origins
		case model.Transition:
			r.TransitionOrigins[x.Name] = origins
		}
	}
	if keep == reduce.Invariants && !f.list {
		r.readInvariants(j, result)
	}
	if len(steps) > 0 {
		r.closing = append(r.closing, words.Say("From %s to %s.", r.Before.text(), r.After.text()), reduce.Kept(steps).Sentence())
	} else if len(options) == 0 && stopped == nil {
		r.closing = append(r.closing, words.Say("No rule applies."))
	}
	if stopped != nil {
		why := words.Say("%s, so more rules may apply.", analysis.Stopped(stopped))
		r.Stopped, r.closing = why, append(r.closing, why)
	}
	if !f.list {
		if err := writeNet(f.output, result.Net); err != nil {
			return err
		}
		r.Files, r.closing = []string{f.output}, append(r.closing, words.Say("Wrote %s.", f.output))
	}
	return j.emit(r)
}

func (r *reduceReport) readInvariants(j *job, result *reduce.Result) {
	flows := []vector{}
	for _, invariant := range result.Invariants {
		flows, r.closing = append(flows, newVector(invariant.Weights, j.net.PlaceNames)), append(r.closing, words.Say("Invariant: %s", invariant.Equation))
	}
	if r.closing = append(r.closing, result.Reading()); result.Complete {
		r.Semiflows = flows
	}
}

func (r reduceReport) print(w io.Writer) {
	const most = 40
	rows := func(count int, more words.Noun, row func(i int) (head string, s reduceObstacle)) {
		for i := range min(count, most) {
			head, s := row(i)
			if s.Rule == reduce.Series {
				s.Rule = lang.T("series##rule")
			}
			fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", head, s.Rule, s.Node, lang.Show(s.Reason))
		}
		if count > most {
			fmt.Fprintln(w, lang.T("… and %s, which --json lists.", words.Count(count-most, more)))
		}
	}
	rows(len(r.Steps), "more step", func(i int) (string, reduceObstacle) {
		return lang.T("step %d##of a reduction", i+1), r.Steps[i].reduceObstacle
	})
	rows(len(r.Options), "more option", func(i int) (string, reduceObstacle) { return lang.T("applies"), r.Options[i].reduceObstacle })
	rows(len(r.Obstacles), "more obstacle", func(i int) (string, reduceObstacle) { return lang.T("barred"), r.Obstacles[i] })
	printLines(w, r.closing...)
}
