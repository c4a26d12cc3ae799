package logic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// A Kind is one of the five modules.
type Kind string

// The kinds of module.
const (
	Transfer     Kind = "transfer"     // a transition from one place to one
	Junction     Kind = "junction"     // a transition from several places
	Distribution Kind = "distribution" // a transition to several places
	Selection    Kind = "selection"    // a place with several ways out
	Attribution  Kind = "attribution"  // a place with several ways in
)

// Kinds lists the five modules.
func Kinds() []Kind { return []Kind{Transfer, Junction, Distribution, Selection, Attribution} }

// A Decomposition is the asynchronous realization of a net. Each place is a set-reset
// memory Y. A transition whose condition holds and whose input memories are set raises
// its call, which sets its output memories; their response then resets the inputs.
type Decomposition struct {
	Modules     []Module
	Calls       []Call   // by transition
	Memories    []Memory // by place
	Parts       []Part
	Assumptions []Assumption
}

// A Module is one piece of a net.
type Module struct {
	Kind Kind
	// Name is that of its one place for a selection or an attribution, and otherwise
	// that of its one transition.
	Name                string
	Places, Transitions []int
}

// A Call is what a transition does, with the equation that raises it.
type Call struct {
	Name, Condition, Equation string
	From, To                  []int // the places that it resets and sets
}

// A Memory holds the equations of a place.
type Memory struct{ Name, Set, Reset string }

// A Part is a line of the parts list.
type Part struct {
	Name  string
	Count int
}

// An Assumption is something about timing that the circuit counts on.
type Assumption struct {
	Text string
	// Finding says where this net depends on it or could break it, if anywhere.
	Finding string
	Places  []int
	// Broken is set if the result can depend on the delays of the gates.
	Broken bool
}

// An asyncProgram is the netlist of a decomposition.
type asyncProgram struct {
	*program
	*Decomposition
	Edges     []*signal // those whose changes count
	Handovers []*handover
	Cells     []*cell
}

// A handover is a transition with its wires.
type handover struct {
	*rule
	Condition                *formula
	Enable, Call, Response   string
	From, To                 []string // memories
	Joined, Spread, Instance string   // between and for a junction and its distribution
	Second                   string
}

// Moves reports whether the transition changes the marking.
func (h *handover) Moves() bool { return len(h.From)+len(h.To) > 0 }

// A cell is a memory with its wires.
type cell struct {
	*register
	Set, Reset                       string
	Calls, Responses                 []string
	Instance, Selection, Attribution string
}

func (d *design) modules() error {
	if len(d.c.Timers) > 0 {
		t := d.c.Timers[0].Transition
		return &Refusal{Reason: "The modules have no clock, so they cannot run the timer of " + d.c.Net.Transitions[t].Name + ". The other targets can.", Transitions: []int{t}}
	} else if len(d.c.Variables) > 0 {
		return &Refusal{Reason: "The modules have memories only for places, so they cannot hold the variable " + d.c.Variables[0].Name + ". The other targets can."}
	} else if err := d.requireSafe("A set-reset memory holds one token, so the modules need a safe net."); err != nil {
		return err
	}
	p := &asyncProgram{program: d.newVerilog("rst"), Decomposition: &Decomposition{}}
	p.decompose()
	p.wire()
	p.listParts()
	races := d.findRaces()
	p.Assumptions = races.assumptions()
	for _, a := range p.Assumptions {
		if a.Broken {
			d.note(a.Finding)
		}
	}
	p.Bench = d.record(trial{admits: func(start control.State, _ []flat.Marking) bool { return races.steady(start) }})
	if len(p.Bench.Rows) == 0 {
		return &Refusal{Reason: "The modules would race as soon as they start. " + races.first, Places: members(races.racing)}
	}
	d.Result.Decomposition = p.Decomposition
	d.Summary = fmt.Sprintf("%s around %s.", words.Count(len(p.Modules), "module"), words.Count(len(p.Places), "memory"))
	return render(d, p.program, p, []string{"verilog.tmpl", "modules.tmpl"}, slices.Insert(verilogPages(p.program), 1, page{"parts", p.Base + "_parts.txt"})...)
}

// conditions returns, by transition, all that a call waits for besides the memories
// that it resets. A rival holds it back as long as that one has what it needs.
func (s step) conditions(calls []Call, named func(t int, condition *formula) *formula) []*formula {
	list := make([]*formula, len(calls))
	s.first, s.fires = truth(true), make([]*formula, len(calls))
	for _, t := range s.c.Order {
		if list[t], s.fires[t] = truth(false), truth(false); !s.possible(t) {
			continue
		}
		var needs, inputs []*formula
		for _, test := range s.c.Net.Transitions[t].Tests {
			if slices.Contains(calls[t].From, test.Place) {
				inputs = append(inputs, s.marked(test.Place))
			} else {
				needs = append(needs, s.passes(test))
			}
		}
		list[t] = and(append(needs, s.allowed(t))...)
		s.fires[t] = and(named(t, list[t]), and(inputs...))
	}
	return list
}

// decompose finds the modules and writes the equations in the user's names.
func (p *asyncProgram) decompose() {
	n := p.step.c.Net
	p.Calls = make([]Call, len(n.Transitions))
	for place, changes := range p.step.changes() {
		for _, c := range changes {
			if call := &p.Calls[c.transition]; c.delta < 0 {
				call.From = append(call.From, place)
			} else {
				call.To = append(call.To, place)
			}
		}
	}
	for t, call := range p.Calls {
		add := func(kind Kind, places []int) {
			p.Modules = append(p.Modules, Module{kind, n.Transitions[t].Name, places, []int{t}})
		}
		if len(call.From) > 1 {
			add(Junction, call.From)
		}
		if len(call.To) > 1 {
			add(Distribution, call.To)
		}
		if max(len(call.From), len(call.To)) == 1 {
			add(Transfer, slices.Concat(call.From, call.To))
		}
	}
	for place, changes := range p.step.changes() {
		var out, in []int
		for _, c := range changes {
			if c.delta < 0 {
				out = append(out, c.transition)
			} else {
				in = append(in, c.transition)
			}
		}
		if len(out) > 1 {
			p.Modules = append(p.Modules, Module{Selection, n.Places[place].Name, []int{place}, out})
		}
		if len(in) > 1 {
			p.Modules = append(p.Modules, Module{Attribution, n.Places[place].Name, []int{place}, in})
		}
	}
	p.writeEquations()
}

var algebra = language{not: "¬", and: "·", or: " + ", equal: "=", unequal: "≠", remainder: "mod", yes: "1", no: "0", functions: extremes("min", "max"), bit: "[%s]"}

func (p *asyncProgram) writeEquations() {
	c := p.step.c
	of := func(letter, name string) *formula { return flag(letter + "(" + expr.Quote(name) + ")") }
	s := step{c: c, bounds: p.step.bounds}
	for _, name := range c.Inputs {
		s.inputs, s.previous = append(s.inputs, flag(expr.Quote(name))), append(s.previous, of("was", name))
	}
	for _, name := range c.Events {
		s.events = append(s.events, flag(expr.Quote(name)))
	}
	for _, place := range c.Net.Places {
		s.tokens = append(s.tokens, bit(of("Y", place.Name)))
	}
	all := func(f *formula, places []int) *formula {
		for _, place := range places {
			f = and(f, s.marked(place))
		}
		return f
	}
	sets, resets := make([][]*formula, len(s.tokens)), make([][]*formula, len(s.tokens))
	for t, condition := range s.conditions(p.Calls, func(t int, f *formula) *formula {
		if len(c.Rules[t].Claims) > 0 { // spelled out, a chain of rivals would double at each link
			return of("e", c.Net.Transitions[t].Name)
		}
		return f
	}) {
		call := &p.Calls[t]
		call.Name, call.Condition, call.Equation = c.Net.Transitions[t].Name, algebra.spell(condition), algebra.spell(all(condition, call.From))
		for _, place := range call.To {
			sets[place] = append(sets[place], of("call", call.Name))
		}
		for _, place := range call.From {
			resets[place] = append(resets[place], all(of("call", call.Name), call.To))
		}
	}
	for i, place := range c.Net.Places {
		p.Memories = append(p.Memories, Memory{place.Name, algebra.spell(or(sets[i]...)), algebra.spell(or(resets[i]...))})
	}
}

// wire makes the netlist.
func (p *asyncProgram) wire() {
	c, prefixed := p.step.c, p.scope.prefixed
	for i, input := range p.Inputs {
		p.step.inputs[i] = flag(input.ID)
		for term := range c.Terms() {
			for leaf := range term.Leaves() {
				if leaf.Op == control.Previous && leaf.Index == i && !slices.Contains(p.Edges, input) {
					p.Edges = append(p.Edges, input)
				}
			}
		}
	}
	for i, event := range p.Events {
		p.step.events[i], p.Edges = and(flag(event.ID), not(flag(event.Held))), append(p.Edges, event)
	}
	for _, r := range p.Places {
		p.Cells = append(p.Cells, &cell{
			register: r, Set: prefixed("set_", r.Name), Reset: prefixed("reset_", r.Name),
			Instance: prefixed("memory_", r.Name), Selection: prefixed("from_", r.Name), Attribution: prefixed("into_", r.Name),
		})
	}
	handovers := make([]*handover, len(p.ruleOf))
	for t, r := range p.ruleOf {
		h := &handover{
			rule: r, Enable: prefixed("e_", r.Name), Call: prefixed("call_", r.Name), Response: prefixed("response_", r.Name),
			Joined: prefixed("joined_", r.Name), Spread: prefixed("spread_", r.Name), Instance: r.ID, Second: prefixed("fork_", r.Name),
		}
		for _, place := range p.Calls[t].From {
			h.From, p.Cells[place].Responses = append(h.From, p.Places[place].ID), append(p.Cells[place].Responses, h.Response)
		}
		for _, place := range p.Calls[t].To {
			h.To, p.Cells[place].Calls = append(h.To, p.Places[place].ID), append(p.Cells[place].Calls, h.Call)
		}
		handovers[t] = h
	}
	conditions := p.step.conditions(p.Calls, func(t int, _ *formula) *formula { return flag(handovers[t].Enable) })
	for _, t := range c.Order {
		handovers[t].Condition = p.use(conditions[t])
		p.Handovers = append(p.Handovers, handovers[t])
	}
	for i, output := range c.Outputs {
		p.Outputs[i].On = p.use(p.step.output(output.Drivers))
	}
}

func (p *asyncProgram) listParts() {
	p.Parts = []Part{{"set-reset memory", len(p.Places)}}
	add := func(name string, count int) {
		if i := slices.IndexFunc(p.Parts, func(part Part) bool { return part.Name == name }); i >= 0 {
			p.Parts[i].Count += count
		} else if count > 0 {
			p.Parts = append(p.Parts, Part{name, count})
		}
	}
	for _, kind := range Kinds() {
		for _, m := range p.Modules {
			if m.Kind == kind && kind == Transfer {
				add("transfer", 1)
			} else if m.Kind == kind {
				add(fmt.Sprintf("%s of %d", kind, max(len(m.Places), len(m.Transitions))), 1)
			}
		}
	}
	add("delay line for an edge", len(p.Edges))
	for _, f := range p.formulas {
		f.has(func(g *formula) bool {
			switch g.op {
			case control.Not:
				add("inverter", 1)
			case control.And:
				add(fmt.Sprintf("AND gate of %d", len(g.args)), 1)
			case control.Or:
				add(fmt.Sprintf("OR gate of %d", len(g.args)), 1)
			default:
				if _, compares := opposite[g.op]; compares {
					add("comparator of token counts", 1)
				}
			}
			return false
		})
	}
}

// Has reports whether the circuit has a module of some kind.
func (p *asyncProgram) Has(kind Kind) bool {
	return slices.ContainsFunc(p.Modules, func(m Module) bool { return m.Kind == kind })
}

// Bus joins wires into one value, which for none is the given level.
func (*asyncProgram) Bus(wires []string, level int) string {
	switch len(wires) {
	case 0:
		return fmt.Sprintf("1'b%d", level)
	case 1:
		return wires[0]
	}
	return "{" + strings.Join(wires, ", ") + "}"
}
