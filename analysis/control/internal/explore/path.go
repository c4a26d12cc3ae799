package explore

import (
	"slices"

	"github.com/jeton/jeton/analysis/control/internal/bdd"
	"github.com/jeton/jeton/analysis/control/internal/zone"
	"github.com/jeton/jeton/simulate/control"
)

// Scenario returns samples from the start whose last reaction is at. It is empty for
// the start itself.
func (g *Graph) Scenario(at Moment) *control.Scenario {
	s := &control.Scenario{}
	var moments []Moment
	for at.visit >= 0 {
		ones := g.Pick(at.Guard)
		row := control.Row{}
		for _, level := range g.Inputs {
			row.Inputs = append(row.Inputs, ones[level])
		}
		for _, level := range g.Events {
			row.Events = append(row.Events, ones[level])
		}
		s.Rows, moments = append(s.Rows, row), append(moments, at)
		before := g.visits[at.visit].edge
		at = before.Moment
		for _, level := range g.Nodes[before.To].Memory {
			at.Guard = g.And(at.Guard, g.Literal(level, ones[level-1]))
		}
	}
	slices.Reverse(s.Rows)
	slices.Reverse(moments)
	var spans []zone.Span
	since := make([]int, len(g.lengths))
	for i, at := range moments {
		before := g.visits[at.visit].edge
		for _, clock := range before.started {
			since[clock] = i
		}
		for _, clock := range g.Nodes[before.To].zone.Clocks {
			spans = append(spans, zone.Span{From: since[clock], To: i + 1, Length: g.lengths[clock], Exact: slices.Contains(at.Due, clock)})
		}
	}
	if spans != nil {
		for i, date := range zone.Dates(len(moments), spans, g.grain, func() { g.Spend(0) })[1:] {
			s.Rows[i].Time = date
		}
	}
	return s
}

// A Goal is a set of nodes and edges to reach.
type Goal struct {
	Node func(*Node) bool
	Edge func(*Edge) bool
}

// Stranded returns a reaction after which no samples reach the goal, and its node, or
// -1 if there is none. Which of several timers falls due first may not be up to the
// samples. With luck it is taken to be, so a reaction found is truly stranded; without,
// every order must do, so none found means that there truly is none.
func (g *Graph) Stranded(goal Goal, luck bool) (at Moment, node int) {
	sources, queue, queued := make([][]int, len(g.Nodes)), make([]int, 0, len(g.Nodes)), make([]bool, len(g.Nodes))
	for i, n := range slices.Backward(g.Nodes) {
		for _, e := range n.Edges {
			sources[e.To] = append(sources[e.To], i)
		}
		g.Spend(0)
		queue, queued[i] = append(queue, i), true
	}
	wins := make([]bdd.Node, len(g.Nodes))
	for ; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		queued[i] = false
		if win := g.win(g.Nodes[i], goal, wins, luck); win != wins[i] {
			wins[i] = win
			for _, source := range sources[i] {
				if !queued[source] && wins[source] != g.Nodes[source].Held {
					queue, queued[source] = append(queue, source), true
				}
			}
		}
	}
	for _, v := range g.visits {
		if lost := g.Without(v.held, wins[v.edge.To]); lost != bdd.False {
			at = v.edge.Moment
			at.Guard = g.And(at.Guard, lost)
			return at, v.edge.To
		}
	}
	return at, -1
}

// win returns the held inputs with which one reaction from n reaches the goal or wins.
func (g *Graph) win(n *Node, goal Goal, wins []bdd.Node, luck bool) bdd.Node {
	if goal.Node != nil && goal.Node(n) {
		return n.Held
	}
	byAlarm := make([]bdd.Node, n.alarms+1)
	for _, e := range n.Edges {
		g.Spend(0)
		guard := e.Guard
		if goal.Edge == nil || !goal.Edge(e) {
			guard = g.And(guard, wins[e.To])
		}
		if guard != bdd.False && byAlarm[e.alarm] != n.Held {
			held := bdd.True
			if n.Memory != nil {
				held = g.Project(guard, 1, func(level int) bool { return level%2 == 0 })
			}
			byAlarm[e.alarm] = g.Or(byAlarm[e.alarm], held)
		}
	}
	waiting := byAlarm[n.alarms]
	for _, win := range byAlarm[1:] {
		if luck {
			waiting = g.Or(waiting, win)
		} else {
			waiting = g.And(waiting, win)
		}
	}
	return g.Or(byAlarm[0], waiting)
}
