package logic

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jeton/jeton/analysis"
	checks "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// A Refusal says why no logic was made, with the evidence.
type Refusal struct {
	Reason              string // in sentences
	Places, Transitions []int
	// Samples describes the reactions that lead from the start to the fault.
	Samples []string
	// Scenario plays those reactions, of which the last Repeat can come again and again.
	// It is nil if no run shows the fault, or if the net has no signals of its own.
	Scenario *control.Scenario
	Repeat   int
	// Undecided is set if a limit was reached before any fault was found.
	Undecided bool
}

// Error implements error.
func (r *Refusal) Error() string {
	if len(r.Samples) == 0 {
		return r.Reason
	}
	shown := r.Samples
	if most := 20; len(shown) > most {
		shown = slices.Concat(shown[:most/2], []string{fmt.Sprintf("%d more", len(shown)-most)}, shown[len(shown)-most/2:])
	}
	return r.Reason + " Samples that show it: " + strings.Join(shown, "; ") + "."
}

// A design is a checked controller on its way to a result.
type design struct {
	Options
	Result
	ctx    context.Context
	budget analysis.Budget

	c      *control.Controller
	wired  bool // its signals are not the user's
	report *checks.Report
	bounds []int64 // by place; at least 1
}

func (d *design) note(sentence string) { d.Notes = append(d.Notes, sentence) }

// prepare compiles and checks the controller.
func (d *design) prepare(n *flat.Net) (err error) {
	if len(n.Places) == 0 || len(n.Transitions) == 0 {
		return &Refusal{Reason: "Logic needs a net with a place and a transition."}
	}
	if d.wired = !n.Drawn.Controller(); d.wired {
		if n, err = d.wire(n); err != nil {
			return err
		}
	}
	if d.c, err = control.Compile(n); err != nil {
		return refuseProblem(n, err)
	}
	if refusal := d.check(); refusal != nil {
		return refusal
	}
	for _, bound := range d.report.Bounds {
		d.bounds = append(d.bounds, max(bound, 1))
	}
	r := d.report
	for _, v := range []checks.Verdict{r.Deterministic, r.SingleAction, r.Exclusive, r.Scenarios} {
		if v.Answer == analysis.No {
			d.note(v.Reason.String() + " The logic does as the simulator does.")
		}
	}
	if len(d.c.Never) > 0 {
		d.note("Inputs that \"never\" rules out are not checked: if a faulty sensor gives them, a reaction might not end.")
	}
	return nil
}

// check explores the controller within a small budget, and again within the whole one
// if that and the structure leave something open. The budget is one of memory, not of
// time, so that the result is the same on every run.
func (d *design) check() *Refusal {
	brief := d.budget
	brief.Memory = min(d.budget.Bytes(), 24<<20)
	d.report = checks.Check(d.ctx, d.c, brief)
	refusal := d.requireProofs()
	open := refusal != nil && refusal.Undecided ||
		refusal == nil && (d.Target == ROM || d.Target == Modules && d.report.Safe.Answer == analysis.Unknown)
	if !open || d.report.Graph.Complete || brief.Memory == d.budget.Bytes() || d.ctx.Err() != nil {
		return refusal
	}
	d.report = checks.Check(d.ctx, d.c, d.budget)
	return d.requireProofs()
}

func refuseProblem(n *flat.Net, err error) error {
	r := &Refusal{Reason: words.Sentence(words.Of(err)).String()}
	if problem := (*model.Problem)(nil); errors.As(err, &problem) {
		if p, ok := n.PlaceOf(problem.Item); ok {
			r.Places = []int{p}
		} else if t, ok := n.TransitionOf(problem.Item); ok {
			r.Transitions = []int{t}
		}
	}
	return r
}

// requireProofs refuses a controller that registers of fixed size might not follow.
func (d *design) requireProofs() *Refusal {
	needs := []struct {
		checks.Verdict
		fault, claim string
		structural   func(*control.Controller) bool
	}{
		{d.report.Bounded, "A place is unbounded.", "the places are bounded", nil},
		{d.report.Settles, "A reaction never settles.", "every reaction settles", settles},
		{d.report.InRange, "A variable leaves its range.", "the variables stay in range", staysInRange},
	}
	for _, need := range needs {
		if need.Answer == analysis.No {
			return d.refuse(need.fault, need.Verdict)
		}
	}
	for _, need := range needs {
		if need.Answer == analysis.Unknown && (need.structural == nil || !need.structural(d.c)) {
			return &Refusal{Reason: "It is not proven that " + need.claim + ". " + need.Reason.String(), Undecided: true}
		}
	}
	for p, bound := range d.report.Bounds {
		if bound > control.MaxTokens {
			return &Refusal{Reason: d.c.Net.Places[p].Name + " may hold over a billion tokens.", Places: []int{p}}
		}
	}
	return nil
}

// refuse gives the first finding of a verdict as the evidence.
func (d *design) refuse(fault string, v checks.Verdict) *Refusal {
	r := &Refusal{Reason: fault + " " + v.Reason.String(), Places: v.Places, Transitions: v.Transitions}
	if len(v.Findings) == 0 || v.Findings[0].Scenario == nil {
		return r
	}
	if !d.wired {
		r.Scenario, r.Repeat = v.Findings[0].Scenario, v.Findings[0].Repeat
	}
	for _, s := range v.Findings[0].Scenario.Samples() {
		text := d.describe(s.Inputs, s.Events)
		if len(d.c.Timers) > 0 {
			text += fmt.Sprintf(" at %s s", expr.Rat(s.Time))
		}
		r.Samples = append(r.Samples, text)
	}
	return r
}

// describe names what is on in a sample.
func (d *design) describe(inputs, events []bool) string {
	on := slices.Concat(control.Selected(d.c.Inputs, inputs), control.Selected(d.c.Events, events))
	if len(on) == 0 {
		return "no input"
	}
	return strings.Join(on, ", ")
}

// requireSafe refuses a controller in which a place may hold two tokens.
func (d *design) requireSafe(why string) error {
	p := slices.IndexFunc(d.bounds, func(bound int64) bool { return bound > 1 })
	switch {
	case p < 0:
		return nil
	case d.report.Safe.Answer == analysis.No:
		return d.refuse(why, d.report.Safe)
	}
	return &Refusal{Reason: why + " It is not proven that " + d.c.Net.Places[p].Name + " never holds two.", Places: []int{p}, Undecided: true}
}

// wire makes a controller of a plain net, whose nodes keep their numbers. An enable
// is an event: it allows one firing for each sample in which it is on.
func (d *design) wire(n *flat.Net) (*flat.Net, error) {
	dropped := false
	drawn, err := n.Drawn.Edit(func(e *model.Edit) error {
		enables, outputs := model.Signals{Kind: model.EventSignal}, model.Signals{Kind: model.OutputSignal}
		for p := range model.All[model.Place](n.Drawn) {
			dropped = dropped || p.Delay != nil
			p.Delay, p.Sets = nil, []model.Output{{Signal: p.Name}}
			outputs.Names = append(outputs.Names, p.Name)
			e.Set(p)
		}
		used := map[string]bool{}
		for t := range model.All[model.Transition](n.Drawn) {
			name := "enable_" + t.Name
			for used[name] || n.Drawn.PlaceNamed(name) != 0 || isConstant(n.Drawn, name) {
				name += "_"
			}
			used[name], dropped = true, dropped || t.Clocked()
			t.Duration, t.Interval, t.Rate, t.Servers, t.After, t.Weight = nil, nil, nil, nil, nil, nil
			t.On, enables.Names = expr.Named(name), append(enables.Names, name)
			e.Set(t)
		}
		e.Add(enables)
		e.Add(outputs)
		return nil
	})
	if err != nil {
		return nil, refuseProblem(n, err)
	}
	d.note("The net has no signals, so each transition gets an enable input, and each place an output that is on while it is marked.")
	if dropped {
		d.note("The enable inputs take the place of the net's delays and rates.")
	}
	return flat.Compile(drawn), nil
}

func isConstant(n *model.Net, name string) bool {
	_, err := n.Value(expr.Named(name))
	return err == nil
}
