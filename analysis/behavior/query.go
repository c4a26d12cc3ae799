package behavior

import (
	"context"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/ctl"
	"github.com/jeton/jeton/analysis/behavior/internal/probe"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// querySpace is how many markings of an unbounded net a query lists, unless the
// caller has set a limit.
const querySpace = 1 << 20

// Query decides whether a formula holds in the initial marking. It ends as soon as
// the markings found settle that. Where one path shows the answer, the verdict has it
// as its Witness, with a Loop if the path goes on forever. The error is for a formula
// that names what n lacks, or divides by zero.
func Query(ctx context.Context, n *flat.Net, formula *expr.Expr, budget analysis.Budget) (analysis.Verdict, error) {
	return Auto.Query(ctx, n, formula, budget)
}

// Query is [Query] by this engine.
func (e Engine) Query(ctx context.Context, n *flat.Net, formula *expr.Expr, budget analysis.Budget) (analysis.Verdict, error) {
	s := e.fitting(ctx, n, budget).newStudy(ctx, n, budget)
	s.space.Reserve, s.task.formulas = ctl.Reserve, []*expr.Expr{formula}
	q, p := s.ask(formula), newProver(s)
	defer p.stop()
	defer s.stopRival()
	list, proved := []*question{q}, false
	for q.open() && s.advance() {
		s.pursue(list, false)
		if !q.open() {
			break
		}
		if s.space.Len() >= 4*largeSpace {
			p.start()
			s.deduce(list, p)
		}
		if s.sampled() && !proved {
			proved = true
			p.finish(func() {})
			s.conclude(list, p)
		}
		if s.infinite() && s.space.Len() >= querySpace && !s.limited() {
			break
		}
	}
	if q.open() && s.engine == Auto && !s.drawn().done {
		s.pursue(list, true)
	}
	if q.open() {
		s.awaitRival(func() {})
		s.adopt(list)
	}
	if s.engine == Symbolic {
		return q.result(s.unknown()), q.err
	}
	if q.open() && !proved && !s.complete() {
		p.finish(func() {})
	}
	s.conclude(list, p)
	return q.result(s.unknown()), q.err
}

// A question is a formula on its way to a verdict.
type question struct {
	formula *ctl.Formula
	verdict analysis.Verdict
	err     error
	tried   int          // the number of markings expanded at the last attempt
	walked  bool         // random walks have looked for its goal
	assumed words.Phrase // the method that has fixed the value of one of its conditions
}

func (s *study) ask(formula *expr.Expr) *question {
	f, err := ctl.Compile(s.net, formula)
	return &question{formula: f, err: err}
}

func (q *question) open() bool { return q.err == nil && q.verdict.Answer == analysis.Unknown }

func (q *question) result(open analysis.Verdict) analysis.Verdict {
	switch {
	case q.err != nil:
		return analysis.Verdict{Method: byNothing, Reason: words.Sentence(words.Of(q.err))}
	case q.open():
		return open
	}
	return q.verdict
}

// adopt takes the answers of the diagrams, unless the listing will soon have its own.
func (s *study) adopt(questions []*question) {
	f := s.drawn()
	if s.complete() || s.engine == Auto && f.states() <= smallSpace && s.stopped == nil && s.ctx.Err() == nil {
		return
	}
	for i, a := range f.answers {
		if q := questions[i]; q.open() {
			q.verdict, q.err = a.verdict, a.err
		}
	}
}

// pursue tries the open questions on the markings found. Unless this is the last
// chance, those that need passes over the graph wait until it has grown eightfold.
func (s *study) pursue(questions []*question, last bool) {
	for _, q := range questions {
		if !q.open() || s.ctx.Err() != nil {
			continue
		}
		goal, simple := q.formula.Goal()
		if simple || s.space.Expanded >= 8*q.tried || last && s.space.Expanded > q.tried {
			s.decide(q)
		}
		if q.open() && simple && !q.walked && !s.complete() && (last || s.space.Len() >= 4*largeSpace) {
			q.walked = true
			s.walkTo(q, goal)
		}
	}
}

func (s *study) decide(q *question) {
	q.tried = s.space.Expanded
	answer, e, err := q.formula.Decide(s.ctx, s.space)
	if err != nil && err == s.ctx.Err() {
		return
	}
	if q.err = err; answer != analysis.Unknown {
		method := bySearch
		if s.complete() {
			method = byStateSpace
		} else if q.assumed != "" && e.Witness == nil {
			method = q.assumed
		}
		q.verdict = s.explain(q.formula, answer, method, e)
	}
}

func (s *study) walkTo(q *question, goal ctl.Goal) {
	probe.Wander(s.ctx, s.net, s.walkWork()/2, func(w *probe.Walk) bool {
		w.Work += len(goal.Places) + len(goal.Transitions)
		value, err := goal.Condition.Holds(&ctl.State{
			Marking: w.Marking, Initial: slices.Equal(w.Marking, s.net.Initial), Dead: len(w.Enabled) == 0,
		})
		if q.err = err; err == nil && value == goal.Value {
			e := analysis.Evidence{Witness: w.Path(), Places: goal.Places, Transitions: goal.Transitions}
			q.verdict = s.explain(q.formula, analysis.AnswerOf(goal.Holds), byWalk, e)
		}
		return q.open()
	})
}

// deduce tries the open questions again if the prover has fixed a condition in them.
func (s *study) deduce(questions []*question, p *prover) {
	if !slices.ContainsFunc(questions, (*question).open) {
		return
	}
	lists, methods := p.enclosures()
	for _, q := range questions {
		if !q.open() {
			continue
		}
		news := false
		q.formula.Assume(func(c *ctl.Condition) (value, constant bool) {
			for i, boxes := range lists {
				value, _ = c.Within(boxes[0])
				if !slices.ContainsFunc(boxes, func(b ctl.Box) bool {
					v, ok := c.Within(b)
					return !ok || v != value || s.ctx.Err() != nil
				}) {
					news, q.assumed = true, methods[i]
					return value, true
				}
			}
			return false, false
		})
		if news {
			s.decide(q)
		}
	}
}

// conclude makes the last attempt at the open questions.
func (s *study) conclude(questions []*question, p *prover) {
	if s.pursue(questions, true); !s.complete() && s.ctx.Err() == nil {
		s.deduce(questions, p)
	}
}

// explain puts an answer into words.
func (s *study) explain(f *ctl.Formula, answer analysis.Answer, method words.Phrase, e analysis.Evidence) analysis.Verdict {
	goal, simple := f.Goal()
	run := func(steps words.Text) words.Text {
		if answer == analysis.Yes {
			return words.Say("An example: %s.", steps)
		}
		return words.Say("A counterexample: %s.", steps)
	}
	var reason words.Text
	switch {
	case e.Loop != nil && len(e.Witness) == 0:
		reason = run(words.Say("%s, again and again", s.sequence(e.Loop)))
	case e.Loop != nil:
		reason = run(words.Say("%s, then %s again and again", s.sequence(e.Witness), s.sequence(e.Loop)))
	case e.Witness != nil && simple && goal.Holds:
		reason = words.Say("%s the condition holds.", s.after(e.Witness))
	case e.Witness != nil && simple:
		reason = words.Say("%s the condition fails.", s.after(e.Witness))
	case len(e.Witness) > 0:
		reason = run(s.sequence(e.Witness))
	case e.Witness != nil:
		reason = run(words.Say("the initial marking"))
	case simple && goal.Holds == (answer == analysis.Yes):
		reason = words.Say("The initial marking settles this, as all the others do.")
	case simple && goal.Holds:
		reason = words.Say("The condition holds in no reachable marking.")
	case simple:
		reason = words.Say("The condition holds in every reachable marking.")
	case answer == analysis.Yes:
		reason = words.Say("The formula holds; no single run can show that.")
	default:
		reason = words.Say("The formula fails; no single run can show that.")
	}
	return analysis.Verdict{Answer: answer, Method: method, Reason: reason, Evidence: e}
}
