package control

import (
	"context"
	"errors"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/control/internal/bdd"
	"github.com/jeton/jeton/analysis/control/internal/explore"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// A checker watches an exploration and fills a report.
type checker struct {
	*Report
	ctx context.Context
	c   *control.Controller
	g   *explore.Graph

	families     []flat.Family
	seen         map[subject]bool
	ready, holds []bool // by transition: it was ready; its conditions then held
	suspicion    int64  // the tokens at which to look for endless growth next
	cut          error  // why some reaction was not followed to its end
}

// A subject is what a finding is about, so that each is reported once.
type subject struct {
	verdict *Verdict
	a, b    int
}

// Check studies a controller. A verdict that it could not reach is unknown, with the
// reason; findings made until then stand.
func Check(ctx context.Context, c *control.Controller, budget analysis.Budget) *Report {
	k := &checker{
		Report: &Report{Firings: make([]*control.Scenario, len(c.Rules)), Peaks: make([]int64, len(c.Net.Places))},
		ctx:    ctx, c: c, g: explore.New(budget, c),
		seen: map[subject]bool{}, ready: make([]bool, len(c.Rules)), holds: make([]bool, len(c.Rules)),
		families: families(c.Net), suspicion: 4,
	}
	k.Graph = &Graph{c: c, g: k.g, passing: map[string]bool{}}
	k.g.Observer = explore.Observer{Ready: k.noteReady, Denied: k.noteDenied, Step: k.noteStep, Marking: k.noteMarking, Fault: k.noteFault, Stable: k.noteStable}
	k.checkSignals()
	k.checkBindings()
	k.checkScenarios()
	k.checkStructure(budget)
	_ = k.g.Guard(ctx, k.checkConditions) // what it leaves open, the exploration may settle
	err := k.g.Guard(ctx, func() {
		k.noteMarking(explore.Start(), c.Net.Initial)
		k.g.Explore()
	})
	if err == nil {
		err = k.cut
	}
	if k.Graph.Complete = err == nil; err == nil {
		k.conclude()
		err = k.g.Guard(ctx, k.checkFutures)
	}
	k.Graph.gather()
	for _, p := range k.Properties() {
		if p.Answer == analysis.Unknown && p.Reason.Empty() {
			p.Method, p.Reason = byStates, stopped(err, len(k.Graph.States))
			if k.Bounded.Answer == analysis.No {
				p.Reason = words.Say("A place fills without end, so not all was seen.")
			}
		}
	}
	return k.Report
}

func stopped(err error, markings int) words.Text {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, analysis.ErrMemory) {
		return words.Say("%s after %s.", analysis.Stopped(err), words.Count(markings, "stable marking"))
	}
	return words.Sentence(words.Of(err))
}

// first reports whether a finding on this subject is new and wanted.
func (k *checker) first(v *Verdict, a, b int) bool {
	s := subject{v, a, b}
	if k.seen[s] || len(v.Findings) == maxFindings {
		return false
	}
	k.seen[s] = true
	return true
}

// found adds a finding whose Reason is a clause, with the inputs that cause it.
func (k *checker) found(v *Verdict, at explore.Moment, f Finding) {
	f.Scenario = k.g.Scenario(at)
	f.Reason = situate(k.c, f.Scenario, f.Reason)
	v.add(byStates, f)
}

// situate makes a sentence of a clause on what happens in the last reaction of s.
func situate(c *control.Controller, s *control.Scenario, clause words.Text) words.Text {
	if len(s.Rows) == 0 {
		return words.Say("At the start, %s.", clause)
	}
	if names := c.Active(s.Rows[len(s.Rows)-1].Sample); len(names) > 0 {
		return words.Say("With %s, %s.##inputs", words.List(names), clause)
	}
	return words.Say("With no input on, %s.", clause)
}

func (k *checker) name(t int) string { return k.c.Net.Transitions[t].Name }

func (k *checker) noteReady(t int, where bdd.Node) {
	k.ready[t], k.holds[t] = true, k.holds[t] || where != bdd.False
}

func (k *checker) noteDenied(at explore.Moment, m flat.Marking, fires []bool, t int) {
	above := slices.Clone(fires)
	for u := range above {
		above[u] = above[u] && k.c.Net.Outranks(u, t)
	}
	if k.c.Denied(m, above, t) != nil {
		return
	}
	claim := k.c.Denied(m, fires, t)
	for _, share := range claim.Earlier {
		if u := share.Transition; fires[u] && !above[u] && k.first(&k.Deterministic, u, t) {
			k.found(&k.Deterministic, at, Finding{
				Reason: words.Say("%s and %s compete for %s", k.name(u), k.name(t), k.c.Net.Places[claim.Place].Name),
				Places: []int{claim.Place}, Transitions: []int{u, t}, Fixes: k.fixes(u, t),
			})
		}
	}
}

func (k *checker) noteStep(at explore.Moment, step []int) {
	var writers map[int]int
	for _, t := range step {
		if k.Firings[t] == nil {
			k.Firings[t] = k.g.Scenario(at)
		}
		for _, action := range k.c.Rules[t].Actions {
			if writers == nil {
				writers = map[int]int{}
			}
			if u, ok := writers[action.Variable]; !ok {
				writers[action.Variable] = t
			} else if k.first(&k.SingleAction, u, t) {
				reason := words.Say("%s and %s both assign %s", k.name(u), k.name(t), k.c.Variables[action.Variable].Name)
				k.found(&k.SingleAction, at, Finding{Reason: reason, Transitions: []int{u, t}})
			}
		}
	}
}

func (k *checker) noteMarking(at explore.Moment, m flat.Marking) {
	k.Graph.note(m)
	for p, tokens := range m {
		if k.Peaks[p] = max(k.Peaks[p], tokens); tokens > 1 && k.first(&k.Safe, p, 0) {
			k.found(&k.Safe, at, Finding{Reason: words.Say("%s holds %d tokens", k.c.Net.Places[p].Name, tokens), Places: []int{p}})
		}
	}
}

func (k *checker) noteFault(at explore.Moment, _ int, f *control.Fault) {
	if f.Kind == control.PastLimit {
		if k.cut != nil {
			k.g.Abort(k.cut)
		}
		// The simulator follows a single reaction much further.
		k.cut = f
		if _, err := k.c.Play(k.ctx, *k.g.Scenario(at), nil); !errors.As(err, &f) || f.Kind == control.PastLimit {
			return
		}
	}
	transitions := slices.Concat(f.Steps...)
	slices.Sort(transitions)
	transitions = slices.Compact(transitions)
	verdict := &k.Settles
	if f.Kind == control.OutOfRange {
		verdict = &k.InRange
	}
	if k.first(verdict, transitions[0], transitions[len(transitions)-1]) {
		k.found(verdict, at, Finding{Reason: f.Reason, Transitions: transitions, Places: f.Places})
	}
	if f.Places != nil && k.Bounded.Answer != analysis.No {
		k.found(&k.Bounded, at, Finding{Reason: words.Say("one reaction fills %s without end", words.List(k.c.Net.PlaceNames(f.Places))), Transitions: transitions, Places: f.Places})
		k.found(&k.Safe, at, Finding{Reason: words.Say("%s fills without end", k.c.Net.Places[f.Places[0]].Name), Places: f.Places})
		k.cut = f
	}
}

func (k *checker) noteStable(at explore.Moment, parts []explore.Part) {
	state := parts[0].State()
	for _, set := range k.c.Exclusive {
		for i, a := range set {
			on := k.g.And(at.Guard, outputOn(k.g.Logic, k.c.Outputs[a], state))
			for _, b := range set[:i] {
				both := at
				if both.Guard = k.g.And(on, outputOn(k.g.Logic, k.c.Outputs[b], state)); both.Guard == bdd.False || !k.first(&k.Exclusive, min(a, b), max(a, b)) {
					continue
				}
				f := Finding{Reason: words.Say("%s and %s are on together", k.c.Outputs[b].Name, k.c.Outputs[a].Name)}
				for _, driver := range slices.Concat(k.c.Outputs[b].Drivers, k.c.Outputs[a].Drivers) {
					if state.Marking[driver.Place] > 0 {
						f.Places = append(f.Places, driver.Place)
					}
				}
				k.found(&k.Exclusive, both, f)
			}
		}
	}
	for o, output := range k.c.Outputs {
		for d, driver := range output.Drivers {
			if driver.If != nil && state.Marking[driver.Place] > 0 {
				s := subject{nil, o, d}
				k.seen[s] = k.seen[s] || k.g.And(at.Guard, k.g.Truth(driver.If, state)) != bdd.False
			}
		}
	}
	k.checkGrowth(at, state.Marking)
}

func outputOn(l *explore.Logic, o control.Output, s *control.State) bdd.Node {
	on := bdd.False
	for _, driver := range o.Drivers {
		if s.Marking[driver.Place] > 0 {
			on = l.Or(on, l.Truth(driver.If, s))
		}
	}
	return on
}

// conclude gives the verdicts that a complete exploration settles by finding nothing.
func (k *checker) conclude() {
	k.Bounds = k.Peaks
	if k.Bounded.Answer == analysis.Yes {
		k.Bounded = Verdict{} // the exact figure takes the place of the invariants'
	}
	k.Bounded.grant(byStates, words.Say("No place ever holds more than %s.", words.Count(slices.Max(append(k.Peaks, 0)), "token")))
	k.Safe.grant(byStates, words.Say("No place ever holds two tokens."))
	k.Settles.grant(byStates, words.Say("Every reaction ends in a stable marking."))
	k.Deterministic.grant(byStates, words.Say("Conditions or priorities settle every rivalry."))
	k.SingleAction.grant(byStates, words.Say("No step assigns a variable twice."))
	k.InRange.grant(byStates, words.Say("Every variable stays in its range."))
	k.Exclusive.grant(byStates, words.Say("Exclusive outputs are never on together."))
	for i, f := range k.families {
		some := func(is func(t int) bool) bool { return slices.ContainsFunc(f.Members, is) }
		if len(f.Members) > 0 && !some(func(t int) bool { return k.Firings[t] != nil }) {
			k.QuasiLive.add(byStates, Finding{Reason: words.Say("No inputs ever make %s fire.", f.Name), Transitions: f.Members})
		}
		if some(func(t int) bool { return k.ready[t] }) && !some(func(t int) bool { return k.holds[t] }) && k.first(&k.Satisfiable, i, -1) {
			k.Satisfiable.add(byStates, Finding{Reason: words.Say("The condition of %s never holds while it is enabled.", f.Name), Transitions: f.Members})
		}
	}
	marked := func(o, d int) bool { _, ok := k.seen[subject{nil, o, d}]; return ok }
	k.checkDrivers(byStates, marked, func(o, d int) bool { return k.seen[subject{nil, o, d}] })
	k.QuasiLive.grant(byStates, words.Say("Every transition fires under some inputs."))
	k.Satisfiable.grant(byStates, words.Say("Every condition can hold."))
}
