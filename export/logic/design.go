package logic

import (
	"context"

	"github.com/jeton/jeton/analysis"
	checks "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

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

func (d *design) note(p words.Phrase, values ...any) {
	d.Notes = append(d.Notes, words.Say(p, values...))
}

// prepare compiles and checks the controller.
func (d *design) prepare(n *flat.Net) (err error) {
	if len(n.Places) == 0 || len(n.Transitions) == 0 {
		return &Refusal{Reason: words.Say("Logic needs a net with a place and a transition.")}
	}
	pruned := n.Pruned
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
	if pruned && d.wired {
		if err := d.requireSequences(); err != nil {
			return err
		}
	}
	for _, bound := range d.report.Bounds {
		d.bounds = append(d.bounds, max(bound, 1))
	}
	r := d.report
	for _, v := range []checks.Verdict{r.Deterministic, r.SingleAction, r.Exclusive, r.Scenarios} {
		if v.Answer == analysis.No {
			d.note("%s The logic does as the simulator does.", v.Reason)
		}
	}
	if len(d.c.Outputs) == 0 {
		d.note("The controller has no outputs, so the logic drives nothing and a test shows little.")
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
