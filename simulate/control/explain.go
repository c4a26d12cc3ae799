package control

import (
	"math/big"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate"
)

// Obstacle says why t is not in the coming step, as words to follow "it", such as
// "waits for m & !a". It is empty if t is in that step.
func (m *Machine) Obstacle(t int) string {
	n, rule := m.c.Net, m.c.Rules[t]
	drawn, _ := model.Get[model.Transition](n.Drawn, n.Transitions[t].Origin)
	switch {
	case m.fires[t]:
		return ""
	case !n.Transitions[t].Ready(m.state.Marking):
		return simulate.Obstacle(n, m.state.Marking, t)
	}
	var awaited []string
	if rule.On != nil && (m.watch.steps > 0 || !rule.On.Holds(&m.state)) {
		awaited = append(awaited, drawn.On.String())
	}
	if !rule.When.Holds(&m.state) {
		awaited = append(awaited, drawn.When.String())
	}
	if rule.Timer >= 0 && !m.due(rule.Timer) {
		awaited = append(awaited, words.Say("its timer, due in %s", expr.Rat(new(big.Rat).Sub(m.deadlines[rule.Timer], m.now))).String())
	}
	if awaited != nil {
		return words.Say("waits for %s", words.List(awaited)).String()
	}
	claim, what := m.c.Denied(m.state.Marking, m.fires, t), "tokens"
	var winners []int
	for _, share := range claim.Earlier {
		if m.fires[share.Transition] {
			winners = append(winners, share.Transition)
		}
	}
	if claim.Room {
		what = "room"
	}
	return words.Say("loses the %s in %s to %s", what, n.Places[claim.Place].Name, words.List(n.TransitionNames(winners))).String()
}
