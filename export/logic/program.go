package logic

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// A program is a controller in the terms of one language, as templates read it. A Name
// is the user's, and an ID the code's.
type program struct {
	Options
	Title  string
	Module string // the identifier of the whole
	Base   string // starts the names of its other files and identifiers

	Inputs, Events, Outputs []*signal
	Places, Variables       []*register
	Rules                   []*rule // as they are served
	Timers                  []*timer

	Firing  *formula // some transition fires
	Settled bool     // nothing fires at the start
	Watch   *watch   // nil without the fault output
	Bench   *bench

	language *language
	scope    *scope
	step     step
	ruleOf   []*rule // by transition
	formulas []*formula
}

type signal struct {
	Name, ID string
	// Now is what conditions read, Held keeps the last sample, and Chain is the synchronizer.
	Now, Held, Chain string

	On      *formula // of an output
	Initial bool
}

type register struct {
	Name, ID           string
	Flag               bool // a safe place
	Low, High, Initial int64

	Next        *formula     // of a place
	Spare       string       // holds the next value of a variable
	Assignments []assignment // to a variable, as they are served
}

type assignment struct{ Fires, Value *formula }

type rule struct {
	Name, ID string
	Text     string // as in the net's file
	Fires    *formula
	Index    int // of the transition
}

type timer struct {
	Name, Left, Ticks, Due string
	Delay                  string // in seconds
	Numerator, Denominator int64
	Count                  int64 // of ticks, at the chosen rate
	Ready, Restart         *formula
}

// Bits returns the width of the register, with its sign if it needs one.
func (r *register) Bits() int {
	if r.Low < 0 {
		return max(bits.Len64(uint64(max(r.High, 0))), bits.Len64(uint64(-r.Low-1))) + 1
	}
	return max(bits.Len64(uint64(r.High)), 1)
}

// Roundup is what to add before dividing by the denominator.
func (t *timer) Roundup() int64 { return t.Denominator - 1 }

// Stimuli returns the inputs, then the events.
func (p *program) Stimuli() []*signal { return slices.Concat(p.Inputs, p.Events) }

// Wide reports whether some arithmetic needs more than 32 bits.
func (p *program) Wide() bool { return p.uses((*formula).wide) }

// Extremes reports whether some formula takes a minimum or a maximum.
func (p *program) Extremes() bool {
	return p.uses(func(f *formula) bool { return f.op == control.Min || f.op == control.Max })
}

func (p *program) uses(test func(*formula) bool) bool {
	return slices.ContainsFunc(p.formulas, func(f *formula) bool { return f.has(test) })
}

// newProgram names everything. The ports come first, so that they keep their names;
// keep, if not nil, says which of them can.
func (d *design) newProgram(l *language, s *scope, keep func(string) (string, bool)) *program {
	c := d.c
	p := &program{Options: d.Options, Title: c.Net.Drawn.Name(), Base: identifier(d.Name), language: l, scope: s}
	if p.Title == "" {
		p.Title = d.Name
	}
	if keep == nil {
		keep = s.keep
	}
	names := d.portNames()
	var renamed []string
	for i, id := range s.all(names, keep) {
		port := &signal{Name: names[i], ID: id}
		switch {
		case i < len(c.Inputs):
			p.Inputs = append(p.Inputs, port)
		case i < len(c.Inputs)+len(c.Events):
			p.Events = append(p.Events, port)
		default:
			p.Outputs = append(p.Outputs, port)
		}
		if id != strings.ReplaceAll(port.Name, " ", "_") && id != `\`+port.Name+" " {
			renamed = append(renamed, expr.Quote(port.Name)+" → "+id)
		}
	}
	if renamed != nil {
		d.note("The code spells some names its own way: %s.", words.List(renamed))
	}
	for _, port := range p.Stimuli() {
		port.Now, port.Held, port.Chain = s.prefixed("now_", port.Name), s.prefixed("held_", port.Name), s.prefixed("sync_", port.Name)
	}
	for i, place := range c.Net.Places {
		p.Places = append(p.Places, &register{Name: place.Name, ID: s.prefixed("p_", place.Name), Flag: d.bounds[i] == 1, High: d.bounds[i], Initial: c.Net.Initial[i]})
	}
	for _, v := range c.Variables {
		p.Variables = append(p.Variables, &register{Name: v.Name, ID: s.prefixed("v_", v.Name), Spare: s.prefixed("next_", v.Name), Low: v.Low, High: v.High, Initial: v.Initial})
	}
	for t, transition := range c.Net.Transitions {
		p.ruleOf = append(p.ruleOf, &rule{Name: transition.Name, ID: s.prefixed("t_", transition.Name), Text: ruleText(c.Net, t), Index: t})
	}
	for _, t := range c.Order {
		p.Rules = append(p.Rules, p.ruleOf[t])
	}
	for _, t := range c.Timers {
		name := c.Net.Transitions[t.Transition].Name
		count, _ := ticks(t.Delay, d.Clock)
		p.Timers = append(p.Timers, &timer{
			Name: name, Left: s.prefixed("left_", name), Ticks: s.prefixed("TICKS_", name), Due: s.prefixed("due_", name),
			Delay: expr.Rat(t.Delay).String(), Numerator: t.Delay.Num().Int64(), Denominator: t.Delay.Denom().Int64(), Count: count,
		})
	}
	start := control.NewMachine(c, nil)
	p.Settled = start.Stable()
	for i, on := range start.Outputs() {
		p.Outputs[i].Initial = on
	}
	p.bind(d, "%s", "%s", "%s")
	return p
}

// bind says, by formats, how equations refer to a place, a variable and the firing of
// a transition. A target may then change any signal of p.step, before it calls solve.
func (p *program) bind(d *design, place, variable, fires string) {
	s := step{c: d.c, bounds: d.bounds, first: flag("first")}
	for _, port := range p.Inputs {
		s.inputs, s.previous = append(s.inputs, flag(port.Now)), append(s.previous, flag(port.Held))
	}
	for _, port := range p.Events {
		s.events = append(s.events, flag(port.ID))
	}
	for _, r := range p.Places {
		tokens := quantity(fmt.Sprintf(place, r.ID), 0, r.High)
		if r.Flag {
			tokens = bit(flag(tokens.name))
		}
		s.tokens = append(s.tokens, tokens)
	}
	for _, r := range p.Variables {
		s.values = append(s.values, quantity(fmt.Sprintf(variable, r.ID), r.Low, r.High))
	}
	for _, r := range p.ruleOf {
		s.fires = append(s.fires, flag(fmt.Sprintf(fires, r.ID)))
	}
	for _, t := range p.Timers {
		s.due = append(s.due, flag(t.Due))
	}
	p.step = s
}

// solve works out the equations.
func (p *program) solve() {
	s := &p.step
	for _, r := range p.Rules {
		r.Fires = p.use(s.fire(r.Index))
		for _, action := range s.c.Rules[r.Index].Actions {
			v := p.Variables[action.Variable]
			v.Assignments = append(v.Assignments, assignment{s.fires[r.Index], p.use(s.term(action.Value))})
		}
	}
	p.Firing = &formula{op: control.Or, args: s.fires, high: 1}
	for i, changes := range s.changes() {
		p.Places[i].Next = p.use(s.next(i, changes))
	}
	for i, t := range s.c.Timers {
		p.Timers[i].Ready, p.Timers[i].Restart = s.ready(t.Transition), p.use(s.restart(t.Transition))
	}
	for i, output := range s.c.Outputs {
		p.Outputs[i].On = p.use(s.output(output.Drivers))
	}
	p.formulas = append(p.formulas, s.values...)
}

func (p *program) use(f *formula) *formula {
	p.formulas = append(p.formulas, f)
	return f
}

// summary says what holds the state.
func (p *program) summary(flagNoun words.Noun) words.Text {
	flags := 0
	for _, r := range p.Places {
		if r.Flag {
			flags++
		}
	}
	var parts []words.Text
	add := func(n int, noun words.Noun) {
		if n > 0 {
			parts = append(parts, words.Count(n, noun))
		}
	}
	add(flags, flagNoun)
	add(len(p.Places)-flags, "counter")
	marking := words.And(parts...)
	parts = nil
	add(len(p.Variables), "variable")
	add(len(p.Timers), "timer")
	if parts != nil {
		return words.Say("%s for the marking, with %s.", marking, words.And(parts...))
	}
	return words.Say("%s for the marking.", marking)
}

// ruleText spells a transition on one line, much as the net's file does.
//
//lang:fixed the syntax of a net
func ruleText(n *flat.Net, t int) string {
	side := func(mark string, arcs []flat.Arc) (terms []string) {
		for _, arc := range arcs {
			weight := ""
			if arc.Weight != 1 {
				weight = fmt.Sprintf("%d*", arc.Weight)
			}
			terms = append(terms, mark+weight+expr.Quote(n.Places[arc.Place].Name))
		}
		return terms
	}
	transition := n.Transitions[t]
	left := slices.Concat(side("", transition.Takes), side("?", transition.Reads), side("!", transition.Inhibitors))
	parts := []string{strings.TrimSpace(strings.Join(left, " + ") + " -> " + strings.Join(side("", transition.Gives), " + "))}
	drawn, _ := model.Get[model.Transition](n.Drawn, transition.Origin)
	for i, e := range []*expr.Expr{drawn.When, drawn.On, drawn.After} {
		if e != nil {
			parts = append(parts, []string{"when ", "on ", "after "}[i]+e.String())
		}
	}
	for _, action := range drawn.Actions {
		parts = append(parts, "do "+expr.Quote(action.Variable)+" := "+action.Value.String())
	}
	return expr.Quote(transition.Name) + ": " + strings.Join(parts, ", ")
}

// Counts reports whether some formula takes a truth value as a number.
func (p *program) Counts() bool { return p.uses(func(f *formula) bool { return f.op == control.Bit }) }

// portNames lists the inputs, the events and the outputs.
func (d *design) portNames() []string {
	names := slices.Concat(d.c.Inputs, d.c.Events)
	for _, output := range d.c.Outputs {
		names = append(names, output.Name)
	}
	return names
}
