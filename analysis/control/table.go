package control

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jeton/jeton/analysis/control/internal/bdd"
	"github.com/jeton/jeton/analysis/control/internal/explore"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// A state table has at most 2^maxSignals columns, and maxRows rows.
const (
	maxSignals = 10
	maxRows    = 10_000
)

// A Table is a grid of text that is read on demand. It converts to the Table of
// package export/table.
type Table struct {
	Header []words.Text
	Rows   int
	Cell   func(row, column int) words.Text
}

// Name returns the short name of a state, by which the tables call it.
func (g *Graph) Name(state int) string { return fmt.Sprintf("q%d", state) }

// Mealy reports whether some output depends on the inputs as well as on the state.
// Otherwise the controller is a Moore machine.
func (g *Graph) Mealy() bool {
	for _, output := range g.c.Outputs {
		for _, driver := range output.Drivers {
			for leaf := range driver.If.Leaves() {
				if leaf.Op == control.Input {
					return true
				}
			}
		}
	}
	return false
}

// byState makes a table with a row for each state.
func (g *Graph) byState(header []string, cell func(s *control.State, column int) string) Table {
	return Table{words.Names(append([]string{words.Say("State").String(), words.Say("Marking").String()}, header...)...), len(g.States), func(row, column int) words.Text {
		switch column {
		case 0:
			return words.Plain(g.Name(row))
		case 1:
			return words.Plain(g.Describe(row))
		}
		return words.Plain(cell(&control.State{Marking: g.States[row].Marking, Values: g.States[row].Values}, column-2))
	}}
}

// OutputTable gives each output in each state: 0, 1, or a condition on the inputs.
func (g *Graph) OutputTable() Table {
	var header []string
	for _, output := range g.c.Outputs {
		header = append(header, output.Name)
	}
	return g.byState(header, func(s *control.State, column int) string {
		text := tooLong
		g.briefly(func() {
			if on := outputOn(g.g.Logic, g.c.Outputs[column], s); on <= bdd.True {
				text = fmt.Sprint(on)
			} else if formula, ok := g.g.Formula(on, bdd.True); ok {
				text = formula.String()
			}
		})
		return text
	})
}

// Receptivity gives for each state the conditions that can move its tokens, with their
// transitions, and the inputs that change its outputs.
func (g *Graph) Receptivity() Table {
	return g.byState([]string{words.Say("Receptive to").String(), words.Say("Sensitive to").String()}, func(s *control.State, column int) string {
		if column == 1 {
			return strings.Join(control.Selected(g.c.Inputs, g.sensitive(s)), ", ")
		}
		var list []string
		for t, rule := range g.c.Rules {
			possible := g.c.Net.Transitions[t].Ready(s.Marking)
			if possible {
				g.briefly(func() {
					possible = g.g.And(g.g.Allowed(), g.g.And(g.g.Truth(rule.When, s), g.g.Truth(rule.On, s))) != bdd.False
				})
			}
			if !possible {
				continue
			}
			drawn := drawnTransition(g.c, t)
			text := explore.Join(expr.And, drawn.On, drawn.When).String()
			if drawn.After != nil {
				text = strings.TrimSuffix("after "+drawn.After.String()+", "+text, ", ")
			}
			list = append(list, fmt.Sprintf("%s (%s)", text, drawn.Name))
		}
		return strings.Join(list, "; ")
	})
}

func (g *Graph) sensitive(s *control.State) []bool {
	inputs := make([]bool, len(g.c.Inputs))
	g.briefly(func() {
		for _, output := range g.c.Outputs {
			g.g.Project(outputOn(g.g.Logic, output, s), 0, func(level int) bool {
				signal, _ := g.g.Signal(level)
				inputs[signal.Index] = true
				return true
			})
		}
	})
	return inputs
}

// ReactionTable lists the reactions with their conditions. Unlike the state table, it
// suits any number of inputs.
func (g *Graph) ReactionTable() Table {
	return Table{[]words.Text{words.Say("From"), words.Say("When"), words.Say("Fires"), words.Say("To")}, len(g.Reactions), func(row, column int) words.Text {
		switch column {
		case 0:
			return words.Plain(g.Name(g.Reactions[row].From))
		case 1:
			return words.Plain(g.Condition(row))
		case 2:
			return words.Plain(g.Fired(row))
		}
		return words.Plain(g.Name(g.Reactions[row].To))
	}}
}

// A machineState is a row of the state table: a state, with what the controller must
// also remember there.
type machineState struct {
	name, text string
	previous   []int // the levels in the node's memory that were 1
	nodes      []int
}

// StateTable gives the next state for each state and each combination of inputs,
// events and timers that fall due, with the outputs then on in a Mealy machine. A dash
// marks what cannot occur, and "fails" a reaction that does. A state that must also
// remember inputs or elapsed timers has a row for each case: q1a, q1b and so on.
func (g *Graph) StateTable() (Table, error) {
	signals := slices.Concat(g.c.Inputs, g.c.Events)
	for timer := range g.c.Timers {
		signals = append(signals, "("+timerName(g.c, timer)+")")
	}
	if !g.Complete {
		return Table{}, words.Errorf("not all stable markings are known")
	} else if len(signals) > maxSignals {
		return Table{}, words.Errorf("%d signals and timers give too many columns: the table of reactions has the same content", len(signals))
	}
	rows, rowOf, err := g.machineStates()
	if err != nil {
		return Table{}, err
	}
	values := func(column int) []bool {
		on := make([]bool, len(signals))
		for i := range on {
			on[i] = column>>(len(on)-1-i)&1 == 1
		}
		return on
	}
	header := []string{words.Say("State").String(), words.Say("Marking").String()}
	for column := range 1 << len(signals) {
		literals := slices.Clone(signals)
		for i, on := range values(column) {
			if !on {
				literals[i] = "!" + literals[i]
			}
		}
		header = append(header, strings.Join(literals, " "))
	}
	mealy := g.Mealy()
	return Table{words.Names(header...), len(rows), func(row, column int) words.Text {
		if column < 2 {
			return words.Plain([]string{rows[row].name, rows[row].text}[column])
		}
		on := values(column - 2)
		to, text := g.follow(rows[row], on)
		if to == nil {
			return words.Plain(text)
		}
		ones := slices.DeleteFunc(slices.Clone(to.Memory), func(level int) bool {
			signal, _ := g.g.Signal(level)
			return !on[signal.Index]
		})
		if text = rows[rowOf[rowKey(to, ones)]].name; mealy {
			state := to.Parts[0].State()
			state.Inputs, text = on, text+" /"
			for _, output := range g.c.Outputs {
				if output.On(state) {
					text += " " + output.Name
				}
			}
			text = strings.TrimSuffix(text, " /")
		}
		return words.Plain(text)
	}}, nil
}

// follow returns the node that a row goes to under the values of a column, or else
// the text of that cell.
func (g *Graph) follow(row machineState, on []bool) (*explore.Node, string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	var due []int
	for timer := range g.c.Timers {
		if on[len(g.c.Inputs)+len(g.c.Events)+timer] {
			due = append(due, timer)
		}
	}
	value := func(level int) bool {
		signal, previous := g.g.Signal(level)
		if previous {
			return slices.Contains(row.previous, level+1)
		} else if signal.Op == control.Event {
			return on[len(g.c.Inputs)+signal.Index]
		}
		return on[signal.Index]
	}
	for _, node := range row.nodes {
		for _, e := range g.g.Nodes[node].Edges {
			if slices.Equal(e.Due, due) && g.g.Holds(e.Guard, value) {
				return g.g.Nodes[e.To], ""
			}
		}
		for _, at := range g.g.Nodes[node].Failures {
			if slices.Equal(at.Due, due) && g.g.Holds(at.Guard, value) {
				return nil, "fails"
			}
		}
	}
	return nil, "–"
}

func rowKey(n *explore.Node, ones []int) string {
	return fmt.Sprint(n.Parts[0].AppendKey(nil, true), ones)
}

func (g *Graph) machineStates() (rows []machineState, rowOf map[string]int, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	rowOf = map[string]int{}
	for s, state := range g.States {
		first := len(rows)
		for _, i := range state.nodes {
			node := g.g.Nodes[i]
			for held := range 1 << len(node.Memory) {
				row := machineState{name: g.Name(s), text: g.Describe(s)}
				for bit, level := range node.Memory {
					signal, _ := g.g.Signal(level)
					if row.text += words.Say(", %s was %d", g.c.Inputs[signal.Index], held>>bit&1).String(); held>>bit&1 == 1 {
						row.previous = append(row.previous, level)
					}
				}
				if !g.g.Holds(node.Held, func(level int) bool { return slices.Contains(row.previous, level) }) {
					continue
				}
				for timer, due := range node.Parts[0].Due {
					if due {
						row.text += words.Say(", %s over", timerName(g.c, timer)).String()
					}
				}
				key := rowKey(node, row.previous)
				if _, ok := rowOf[key]; !ok {
					rowOf[key], rows = len(rows), append(rows, row)
				}
				rows[rowOf[key]].nodes = append(rows[rowOf[key]].nodes, i)
			}
			if len(rows) > maxRows {
				return nil, nil, words.Errorf("the machine has more than 10,000 states")
			}
		}
		for i := first; i < len(rows) && len(rows)-first > 1; i++ {
			rows[i].name += letters(i - first)
		}
	}
	return rows, rowOf, nil
}

// letters counts a, b, …, z, aa, ab.
func letters(i int) string {
	if i >= 26 {
		return letters(i/26-1) + letters(i%26)
	}
	return string(rune('a' + i))
}
