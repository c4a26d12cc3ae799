// Package explore finds all stable states of controllers that run side by side on the
// same samples. Markings and variables are listed one by one. Samples are not: a
// reaction splits only where a condition matters, and each branch keeps its samples
// as a decision diagram. So do the previous inputs that edges need. Running timers
// are kept as zones, which makes the set of reachable states exact.
package explore

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/control/internal/bdd"
	"github.com/jeton/jeton/analysis/control/internal/zone"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// maxEdges bounds an exploration that has no deadline.
const maxEdges = 1_000_000

// ErrTooLarge ends an exploration that passes maxEdges or a like limit.
var ErrTooLarge = words.Errorf("the controller has too many reactions to go through")

// A Part is the state of one controller.
type Part struct {
	Marking flat.Marking
	Values  []int64
	Due     []bool // by timer
}

// State returns what terms read of p.
func (p Part) State() *control.State { return &control.State{Marking: p.Marking, Values: p.Values} }

// A Node is a stable state, but for the previous inputs.
type Node struct {
	Parts    []Part
	Memory   []int    // the levels of the inputs whose edges a ready transition awaits
	Held     bdd.Node // the values that those can have had in the last sample
	Edges    []*Edge
	Failures []Moment // the reactions from here that end in a fault
	Arrival  Moment   // the first reaction that led here
	zone     zone.Zone
	alarms   int // the number of sets of timers that can be the next to fall due
}

// An Edge is a reaction.
type Edge struct {
	Moment
	To      int
	Steps   [][]int // of the first controller
	started []int   // clocks
}

// A Moment is a reaction under way, with the samples that lead there.
type Moment struct {
	Guard bdd.Node
	Due   []int // the timers that fall due just then, numbered on through all controllers
	alarm int   // 0 if there are none, else a number for that set
	visit int   // -1 at the start
}

// A visit is an edge that reached its node with new previous inputs.
type visit struct {
	edge *Edge
	held bdd.Node
}

// An Observer is told what happens. Any of its functions may be nil. Those that
// name no part concern the first controller.
type Observer struct {
	// Ready comes for each ready transition before each step, with the samples under
	// which its conditions hold.
	Ready   func(t int, where bdd.Node)
	Denied  func(at Moment, m flat.Marking, fires []bool, t int)
	Step    func(at Moment, step []int)
	Marking func(at Moment, m flat.Marking)
	Fault   func(at Moment, part int, f *control.Fault)
	Settled func(steps [][]int) // just before Stable
	Stable  func(at Moment, parts []Part)
}

// A Graph holds the stable states. The first is that after the start.
type Graph struct {
	*Logic
	Controllers []*control.Controller
	Observer
	Budget analysis.Budget
	// Assume leaves out the samples that contradict what is known at the places of
	// the first controller.
	Assume bool
	// Limit ends the exploration with ErrTooLarge at this many edges.
	Limit int

	Nodes []*Node
	Size  int // the number of edges

	allowed    bdd.Node
	firm, weak []bdd.Node // by place, if Assume
	index      map[string]int
	visits     []visit
	lengths    []*big.Rat // by clock
	delays     []int64    // the same, in grains
	grain      *big.Rat
	depth      int
	steps      int
}

// New returns an empty graph of controllers that have the same inputs and events.
func New(budget analysis.Budget, controllers ...*control.Controller) *Graph {
	return &Graph{Logic: NewLogic(controllers[0], budget.Bytes()), Controllers: controllers, Budget: budget, Limit: maxEdges, index: map[string]int{}}
}

// Explore fills the graph, breadth first. Like all that follows, it runs under Guard.
func (g *Graph) Explore() {
	if g.allowed = g.Allowed(); g.allowed == bdd.False {
		g.Abort(words.Errorf("the assumptions rule out every input"))
	}
	g.measure()
	if g.Assume {
		for p, known := range g.c.Known {
			g.firm, g.weak = append(g.firm, g.Truth(known, nil)), append(g.weak, g.Weak(p))
		}
	}
	var start []Part
	for _, c := range g.Controllers {
		start = append(start, Part{c.Net.Initial, control.NewMachine(c, nil).State().Values, make([]bool, len(c.Timers))})
	}
	g.react(Moment{Guard: g.Quiet(), visit: -1}, start, zone.Zone{})
	for v := 0; v < len(g.visits); v++ {
		node := g.Nodes[g.visits[v].edge.To]
		care, alarm := g.And(g.allowed, g.Previous(g.visits[v].held)), 0
		node.zone.Split(g.delays, func(due []int, z zone.Zone) {
			g.react(Moment{care, due, alarm, v}, node.Parts, z)
			node.alarms = alarm
			alarm++
		})
	}
}

// Weak returns what is known of the inputs when a reaction finds p marked: all that
// is known at p, but for the inputs that its outgoing transitions wait for.
func (l *Logic) Weak(p int) bdd.Node {
	awaited := map[int]bool{}
	for _, t := range l.c.Net.Places[p].Consumers {
		for _, term := range []*control.Term{l.c.Rules[t].When, l.c.Rules[t].On} {
			for leaf := range term.Leaves() {
				if leaf.Op == control.Input {
					awaited[l.Inputs[leaf.Index]] = true
				}
			}
		}
	}
	return l.Project(l.Truth(l.c.Known[p], nil), 0, func(level int) bool { return !awaited[level] })
}

// Previous returns a function of the sample as the same function of the sample before.
func (l *Logic) Previous(f bdd.Node) bdd.Node {
	return l.Project(f, -1, func(int) bool { return true })
}

// measure finds a grain of time in which all delays are whole.
func (g *Graph) measure() {
	denominator := big.NewInt(1)
	for _, c := range g.Controllers {
		for _, timer := range c.Timers {
			g.lengths = append(g.lengths, timer.Delay)
			d := timer.Delay.Denom()
			denominator.Mul(denominator, new(big.Int).Quo(d, new(big.Int).GCD(nil, nil, d, denominator)))
		}
	}
	g.grain = new(big.Rat).SetFrac(big.NewInt(1), denominator)
	for _, length := range g.lengths {
		grains := new(big.Rat).Quo(length, g.grain).Num()
		if grains.BitLen() > 56 {
			g.Abort(words.Errorf("the timers have too many digits"))
		}
		g.delays = append(g.delays, grains.Int64())
	}
}

// arrive records a reaction that has settled.
func (g *Graph) arrive(at Moment, branches []branch, z zone.Zone) {
	var parts []Part
	var kept, started []int
	var key []byte
	offset := 0
	for i, b := range branches {
		c := g.Controllers[i]
		for k, timer := range c.Timers {
			switch {
			case b.Due[k] || !c.Net.Transitions[timer.Transition].Ready(b.Marking):
			case b.broken[k] || at.visit < 0:
				started = append(started, offset+k)
			default:
				kept = append(kept, offset+k)
			}
		}
		parts, key, offset = append(parts, b.Part), b.AppendKey(key, true), offset+len(c.Timers)
	}
	z = z.After(kept, started, g.delays)
	key = z.AppendKey(key)
	to, ok := g.index[string(key)]
	if !ok {
		g.Spend(300 + 10*len(key))
		to, g.index[string(key)] = len(g.Nodes), len(g.Nodes)
		g.Nodes = append(g.Nodes, &Node{Parts: parts, Memory: g.memory(parts), Arrival: at, zone: z})
	}
	edge, node := &Edge{at, to, branches[0].steps.list(), started}, g.Nodes[to]
	g.Spend(160 + 40*len(edge.Steps))
	if at.visit >= 0 {
		from := g.Nodes[g.From(at)]
		from.Edges = append(from.Edges, edge)
	}
	held := g.Project(at.Guard, 0, func(level int) bool { return slices.Contains(node.Memory, level) })
	if held = g.Without(held, node.Held); held != bdd.False {
		node.Held, g.visits = g.Or(node.Held, held), append(g.visits, visit{edge, held})
	}
	if g.Settled != nil {
		g.Settled(edge.Steps)
	}
	if g.Stable != nil {
		g.Stable(at, parts)
	}
	if g.Size++; g.Size >= g.Limit {
		g.Abort(ErrTooLarge)
	} else if g.Size%(1<<15) == 0 {
		g.Budget.Report(analysis.Progress{Done: int64(len(g.Nodes)), Unit: "stable markings"})
	}
}

// From returns the node at which a reaction began, or -1 for the start.
func (g *Graph) From(at Moment) int {
	if at.visit < 0 {
		return -1
	}
	return g.visits[at.visit].edge.To
}

func (g *Graph) memory(parts []Part) (levels []int) {
	for i, c := range g.Controllers {
		for t, rule := range c.Rules {
			if rule.On == nil || !c.Net.Transitions[t].Ready(parts[i].Marking) {
				continue
			}
			for leaf := range rule.On.Leaves() {
				if leaf.Op == control.Previous {
					levels = append(levels, g.Inputs[leaf.Index])
				}
			}
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// AppendKey appends bytes that tell p's marking and values, and if asked its timers,
// from those of other states.
func (p Part) AppendKey(key []byte, timers bool) []byte {
	for _, list := range [][]int64{p.Marking, p.Values} {
		for _, v := range list {
			key = binary.AppendVarint(key, v)
		}
	}
	for i, due := range p.Due {
		if due && timers {
			key = binary.AppendUvarint(key, uint64(i+1))
		}
	}
	return append(key, 0)
}

// Start returns the moment before the first step, for [Graph.Scenario].
func Start() Moment { return Moment{Guard: bdd.True, visit: -1} }
