package control

import (
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Compile returns the controller that a net describes; a net without signals gives
// one without signals. An error is a [*model.Problem], which names the node and the
// attribute at fault.
func Compile(n *flat.Net) (*Controller, error) {
	c := &Controller{Net: n, Rules: make([]Rule, len(n.Transitions)), Known: make([]*Term, len(n.Places)), names: map[string]*Term{}}
	outputs := c.declare()
	for p := range n.Places {
		if key, err := c.compilePlace(p, outputs); err != nil {
			return nil, c.problem(n.Places[p].Origin, key, err)
		}
	}
	for t := range n.Transitions {
		if key, err := c.compileRule(t); err != nil {
			return nil, c.problem(n.Transitions[t].Origin, key, err)
		}
	}
	if err := c.compileStated(outputs); err != nil {
		return nil, err
	}
	c.arrange()
	c.claim()
	c.saturate()
	return c, nil
}

func (c *Controller) problem(id model.ID, key string, err error) error {
	return &model.Problem{Item: id, Attribute: key, Subject: c.Net.Drawn.Describe(id), Reason: words.Of(err)}
}

// declare numbers the signals, which hide places of the same name, and returns the
// numbers of the outputs.
func (c *Controller) declare() map[string]int {
	drawn, outputs := c.Net.Drawn, map[string]int{}
	for p, place := range c.Net.Places {
		c.names[place.Name] = &Term{Op: Tokens, Index: p, High: min(place.Capacity, MaxTokens)}
	}
	for signals := range model.All[model.Signals](drawn) {
		for _, name := range signals.Names {
			switch signals.Kind {
			case model.InputSignal:
				c.names[name], c.Inputs = &Term{Op: Input, Index: len(c.Inputs), High: 1}, append(c.Inputs, name)
			case model.EventSignal:
				c.names[name], c.Events = &Term{Op: Event, Index: len(c.Events), High: 1}, append(c.Events, name)
			case model.OutputSignal:
				outputs[name] = len(c.Outputs)
				c.Outputs = append(c.Outputs, Output{Name: name})
				if _, isPlace := c.names[name]; !isPlace {
					c.names[name] = nil
				}
			}
		}
	}
	for v := range model.All[model.Variable](drawn) {
		variable := Variable{Name: v.Name, Low: drawn.Count(v.Low, 0), High: drawn.Count(v.High, 0)}
		if variable.Low > 0 || variable.High < 0 {
			variable.Initial = variable.Low
		}
		c.names[v.Name] = &Term{Op: Value, Index: len(c.Variables), Low: variable.Low, High: variable.High}
		c.Variables = append(c.Variables, variable)
	}
	return outputs
}

func (c *Controller) compilePlace(p int, outputs map[string]int) (key string, err error) {
	place, _ := model.Get[model.Place](c.Net.Drawn, c.Net.Places[p].Origin)
	switch {
	case place.Delay != nil:
		return "delay", words.Errorf(`a controller has no delays on places: put "after" on the next transition`)
	case c.Net.Initial[p] > MaxTokens:
		return "tokens", words.Errorf("a controller's place holds at most a billion tokens")
	}
	if c.Known[p], err = c.condition(place.Known, inputsNow); err != nil {
		return "known", err
	}
	for _, set := range place.Sets {
		condition, err := c.condition(set.If, levels)
		if err != nil {
			return "sets", err
		}
		output := &c.Outputs[outputs[set.Signal]]
		output.Drivers = append(output.Drivers, Driver{p, condition})
	}
	return "", nil
}

func (c *Controller) compileRule(t int) (key string, err error) {
	drawn, _ := model.Get[model.Transition](c.Net.Drawn, c.Net.Transitions[t].Origin)
	rule := &c.Rules[t]
	if key, err := c.compileTimer(t, drawn); err != nil {
		return key, err
	}
	if rule.When, err = c.condition(drawn.When, levels); err != nil {
		return "when", err
	}
	if rule.On, err = c.condition(drawn.On, triggers); err != nil {
		return "on", err
	}
	if drawn.On != nil && !c.awaits(drawn.On) {
		return "on", words.Errorf(`%s is no event or edge: write "when %[1]s" or "on rise(%[1]s)"`, drawn.On)
	}
	for _, action := range drawn.Actions {
		v := c.names[action.Variable].Index
		if slices.ContainsFunc(rule.Actions, func(a Action) bool { return a.Variable == v }) {
			return "do", words.Errorf("it assigns %s twice", expr.Quote(action.Variable))
		}
		value, err := c.whole(action.Value)
		if err != nil {
			return "do", err
		}
		rule.Actions = append(rule.Actions, Action{v, value})
	}
	return "", nil
}

func (c *Controller) compileTimer(t int, drawn model.Transition) (key string, err error) {
	c.Rules[t].Timer = -1
	switch {
	case drawn.Duration != nil:
		key = "duration"
	case drawn.Interval != nil:
		key = "interval"
	case drawn.Rate != nil:
		key = "rate"
	case drawn.After == nil:
		return "", nil
	}
	if key != "" {
		return key, words.Errorf(`a controller has no %s: its timer is "after", with a number`, key)
	}
	law, parameters, err := c.Net.Drawn.Distribution(drawn.After)
	switch {
	case err != nil:
		return "after", err
	case law != "constant":
		return "after", words.Errorf("a controller's timer is a number, not %s", drawn.After)
	case parameters[0].Sign() > 0:
		c.Rules[t].Timer = len(c.Timers)
		c.Timers = append(c.Timers, Timer{t, parameters[0]})
	}
	return "", nil
}

// wants lists what t claims, without the earlier shares.
func (c *Controller) wants(t int) (claims []Claim) {
	for _, arc := range c.Net.Transitions[t].Takes {
		claims = append(claims, Claim{Place: arc.Place, Amount: arc.Weight})
	}
	for _, effect := range c.Net.Transitions[t].Effects {
		if effect.Delta > 0 && c.Net.Places[effect.Place].Capacity != flat.Unlimited {
			claims = append(claims, Claim{Place: effect.Place, Room: true, Amount: effect.Delta})
		}
	}
	return claims
}

// arrange sorts the transitions by depth-first search: before each come the rivals
// that outrank it, then, where that closes no cycle, those declared earlier.
func (c *Controller) arrange() {
	places := len(c.Net.Places)
	groups := make([][]int, 2*places+len(c.Variables)) // of rivals: for tokens, for room, for a variable
	member := make([][]int, len(c.Rules))
	for t, rule := range c.Rules {
		if !c.Net.Prioritized() {
			break
		}
		for _, claim := range c.wants(t) {
			member[t] = append(member[t], claim.Place+places*int(bit(claim.Room)))
		}
		for _, action := range rule.Actions {
			member[t] = append(member[t], 2*places+action.Variable)
		}
		for _, g := range member[t] {
			groups[g] = append(groups[g], t)
		}
	}
	served, open := make([]bool, len(c.Rules)), make([]bool, len(c.Rules))
	var serve func(t int) bool // false if t must wait for one that is open
	serve = func(t int) bool {
		if served[t] || open[t] {
			return served[t]
		}
		open[t] = true
		defer func() { open[t] = false }()
		for _, g := range member[t] {
			for _, u := range groups[g] {
				if c.Net.Outranks(u, t) && !serve(u) {
					return false
				}
			}
		}
		for _, g := range member[t] {
			for _, u := range groups[g] {
				if u < t && !c.Net.Outranks(t, u) {
					serve(u)
				}
			}
		}
		served[t], c.Order = true, append(c.Order, t)
		return true
	}
	for t := range c.Rules {
		serve(t)
	}
}

func (c *Controller) claim() {
	shares := make([][2][]Share, len(c.Net.Places))
	for _, t := range c.Order {
		for _, claim := range c.wants(t) {
			list := &shares[claim.Place][bit(claim.Room)]
			if claim.Earlier = slices.Clip(*list); len(*list) > 0 {
				c.Rules[t].Claims = append(c.Rules[t].Claims, claim)
			}
			*list = append(*list, Share{t, claim.Amount})
		}
	}
}

// saturate finds for each place how many tokens serve all its takers and readers at
// once. No number does if a capacity limits them, or a term does more than compare
// them with a constant.
func (c *Controller) saturate() {
	const never = MaxTokens + 1
	c.plenty = make([]int64, len(c.Net.Places))
	for _, t := range c.Net.Transitions {
		for _, arc := range slices.Concat(t.Takes, t.Takes, t.Reads, t.Inhibitors) { // twice, for the timers between taking and giving
			c.plenty[arc.Place] = min(c.plenty[arc.Place]+arc.Weight, never)
		}
	}
	for p, place := range c.Net.Places {
		if place.Capacity != flat.Unlimited {
			c.plenty[p] = never
		}
	}
	var scan func(t *Term)
	scan = func(t *Term) {
		switch {
		case t.Op == Tokens:
			c.plenty[t.Index] = never
		case t.IsTruth() && len(t.Args) == 2 && t.Args[0].Op == Tokens && t.Args[1].Op == Number:
			c.plenty[t.Args[0].Index] = max(c.plenty[t.Args[0].Index], t.Args[1].Value+1)
		default:
			for _, arg := range t.Args {
				scan(arg)
			}
		}
	}
	for term := range c.Terms() {
		scan(term)
	}
}
