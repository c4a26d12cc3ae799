package behavior

import (
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/ctl"
	"github.com/jeton/jeton/analysis/behavior/internal/symbolic"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// spareEffort goes into the witnesses of single transitions: some tenths of a second.
const spareEffort = 3_000_000

// A task is what is asked besides the counts.
type task struct {
	verdicts bool
	formulas []*expr.Expr
}

// answered is the outcome of a formula: a verdict, an error, or neither yet.
type answered struct {
	verdict analysis.Verdict
	err     error
}

// diagrams does a task on decision diagrams, and publishes each finding as it comes.
// Its study only lends the net, the context and the sentences.
type diagrams struct {
	*study
	task
	rival *rival

	findings
	sets   *symbolic.Space
	census *symbolic.Census
}

func (d *diagrams) run() {
	err := d.work()
	d.done, d.findings.stopped = err == nil, err
	d.publish()
}

func (d *diagrams) work() error {
	d.answers = make([]answered, len(d.formulas))
	budget := symbolic.Budget{Budget: d.budget, Found: func(markings float64) {
		if markings >= vastSpace/4 {
			d.rival.vast.Store(true)
		}
	}}
	onlyCounts := !d.verdicts && d.formulas == nil
	if onlyCounts || d.verdicts && slices.Max(append(slices.Clip(d.net.Initial), 0)) > 8 && symbolic.Reducible(d.net) {
		census, err := symbolic.Count(d.ctx, d.net, budget)
		if err != nil {
			return err
		}
		if d.takeCensus(census); onlyCounts {
			return nil
		}
	}
	sets, err := symbolic.Explore(d.ctx, d.net, budget)
	if err != nil {
		return err
	}
	defer sets.Close()
	d.sets = sets
	return sets.Try(d.ctx, func() {
		if d.census == nil {
			d.takeCensus(sets.Census(sets.All))
		}
		steps := []func(){d.decideFormulas}
		if d.verdicts {
			steps = []func(){d.findDeadlock, d.findUnsafe, d.findReturn, d.findConflict, d.decideFormulas, d.findEndings, d.showFirings}
		}
		for _, step := range steps {
			tidy := sets.Scope()
			step()
			d.publish()
			tidy()
		}
	})
}

func (d *diagrams) publish() {
	f := d.findings
	if f.answers = slices.Clone(f.answers); f.report != nil {
		r := *f.report
		r.Transitions, r.Families, f.report = slices.Clone(r.Transitions), slices.Clone(r.Families), &r
	}
	d.rival.found.Store(&f)
}

// known returns what the other methods have found.
func (d *diagrams) known() *Report {
	if r := d.rival.known.Load(); r != nil {
		return r
	}
	return d.blank()
}

func (d *diagrams) takeCensus(census *symbolic.Census) {
	exact := func(n int64) Figure { return Figure{Kind: Exact, Value: big.NewInt(n)} }
	most := slices.Max(append(slices.Clip(census.Bounds), 0))
	d.census, d.findings.counts = census, &Counts{
		States: Figure{Kind: Exact, Value: census.States}, Edges: Figure{Kind: Exact, Value: census.Edges},
		MaxPlace: exact(most), MaxMarking: exact(census.MaxMarking),
		Bounded: boundedBy(byDiagram, most), Caveat: Caveat(d.net),
	}
	for _, bound := range census.Bounds {
		d.findings.counts.Bounds = append(d.findings.counts.Bounds, exact(bound))
	}
	if d.verdicts {
		d.report = d.blank()
		if d.report.Safe = yes(byDiagram, alwaysSafe); most > 1 {
			d.report.Safe = d.unsafe(byDiagram, nil)
		}
		for t, fires := range census.Fires {
			if d.report.Transitions[t].QuasiLive = d.dead(byDiagram, t); fires {
				d.report.Transitions[t].QuasiLive = d.fires(byDiagram, t, nil)
			}
		}
	}
	d.publish()
}

// way returns a firing sequence from the initial marking into a set.
func (d *diagrams) way(goal symbolic.Set) []int {
	steps, _ := d.sets.Path(d.net.Initial, d.sets.All, goal)
	return steps
}

// show gives v a verdict, and then the same with a way into a set, which may take longer.
func (d *diagrams) show(v *analysis.Verdict, goal symbolic.Set, verdict func(witness []int) analysis.Verdict) {
	*v = verdict(nil)
	*v = verdict(d.way(goal))
}

func (d *diagrams) findDeadlock() {
	dead, r := d.sets.Dead(), d.report
	if dead == symbolic.None {
		r.DeadlockFree = yes(byDiagram, neverStuck)
		return
	}
	d.show(&r.DeadlockFree, dead, func(w []int) analysis.Verdict { return d.deadlocked(byDiagram, w) })
	d.publish()
	e := analysis.Evidence{Witness: r.DeadlockFree.Witness}
	if r.Reversible = no(byDiagram, deadlockIsFinal, e); len(e.Witness) == 0 {
		r.Reversible = yes(byDiagram, onlyInitial)
	} else if dead != d.sets.Only(d.replay(e.Witness)) {
		r.HomeState = no(byDiagram, twoDeadlocks, e)
	}
}

func (d *diagrams) findUnsafe() {
	s, r := d.sets, d.report
	if r.Safe.Answer == analysis.Yes || d.known().Safe.Witness != nil {
		return
	}
	crowded := slices.IndexFunc(d.net.Initial, func(tokens int64) bool { return tokens > 1 })
	if crowded < 0 {
		crowded = slices.IndexFunc(d.census.Bounds, func(tokens int64) bool { return tokens > 1 })
	}
	r.Safe = d.unsafe(byDiagram, d.way(s.WhereSum(s.All, map[int]int64{crowded: 1}, func(tokens int64) bool { return tokens > 1 })))
}

// findConflict tries, for each transition, those that might disable it.
func (d *diagrams) findConflict() {
	s, r := d.sets, d.report
	for u := range d.net.Transitions {
		if d.known().Persistent.Answer != analysis.Unknown {
			return
		}
		threats := d.threats(u)
		if len(threats) == 0 {
			continue
		}
		tidy, enabling := s.Scope(), s.Enabling(s.All, []int{u})
		for _, t := range threats {
			if spoiled := s.Minus(s.After(enabling, t), enabling); spoiled != symbolic.None {
				before := s.Nearest(spoiled, d.net.Initial)
				for _, e := range d.net.Transitions[t].Effects {
					before[e.Place] -= e.Delta
				}
				d.show(&r.Persistent, s.Only(before), func(w []int) analysis.Verdict { return d.conflict(byDiagram, t, u, w) })
				return
			}
		}
		tidy()
	}
	r.Persistent = yes(byDiagram, neverDisabled)
}

// threats returns the other transitions whose firing might disable u.
func (d *diagrams) threats(u int) (list []int) {
	for t := 0; d.net.Prioritized() && t < len(d.net.Transitions); t++ {
		list = append(list, t)
	}
	for _, test := range d.net.Transitions[u].Tests {
		if place := &d.net.Places[test.Place]; test.Max != flat.Unlimited {
			list = append(list, place.Producers...)
		}
		list = append(list, d.net.Places[test.Place].Consumers...)
	}
	slices.Sort(list)
	return slices.DeleteFunc(slices.Compact(list), func(t int) bool { return t == u || !d.census.Fires[t] || !d.census.Fires[u] })
}

// showFirings adds witnesses to the transitions that fire, while that is cheap.
func (d *diagrams) showFirings() {
	s, known := d.sets, d.known()
	s.Within(spareEffort, func() {
		for t, tidy := 0, s.Scope(); t < len(d.net.Transitions); t++ {
			if d.census.Fires[t] && known.Transitions[t].QuasiLive.Witness == nil {
				d.report.Transitions[t].QuasiLive = d.fires(byDiagram, t, d.way(s.Enabling(s.All, []int{t})))
				tidy()
			}
		}
	})
}

func (d *diagrams) decideFormulas() {
	for i, e := range d.formulas {
		if known := d.known().Queries; i < len(known) && known[i].Verdict.Answer != analysis.Unknown {
			continue
		}
		tidy := d.sets.Scope()
		d.decideFormula(e, &d.answers[i])
		d.publish()
		tidy()
	}
}

func (d *diagrams) decideFormula(e *expr.Expr, a *answered) {
	f, err := ctl.Compile(d.net, e)
	if a.err = err; err != nil {
		return
	}
	solution, holds, err := f.Solve(d.net, d.sets)
	if a.err = err; err != nil {
		return
	}
	a.verdict = analysis.Verdict{Answer: analysis.AnswerOf(holds), Method: byDiagram, Reason: words.Say("The formula fails.")}
	if holds {
		a.verdict.Reason = words.Say("The formula holds.")
	}
	a.verdict = d.explain(f, a.verdict.Answer, byDiagram, solution.Evidence())
}
