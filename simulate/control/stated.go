package control

import (
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// compileStated reads what the user states of the controller, given the numbers of
// its outputs.
func (c *Controller) compileStated(outputs map[string]int) error {
	for item := range model.All[model.Item](c.Net.Drawn) {
		switch x := item.(type) {
		case model.Never:
			term, err := c.condition(x.Condition, inputsNow)
			if err != nil {
				return c.problem(x.ID, "", err)
			}
			c.Never = append(c.Never, term)
		case model.Exclusive:
			var set []int
			for _, name := range x.Outputs {
				set = append(set, outputs[name])
			}
			c.Exclusive = append(c.Exclusive, set)
		case model.Scenario:
			c.Scenarios = append(c.Scenarios, c.compileScenario(x, outputs))
		}
	}
	return nil
}

func (c *Controller) compileScenario(saved model.Scenario, outputs map[string]int) Scenario {
	s := Scenario{Name: saved.Name}
	for i, from := range saved.Rows {
		lost := func(p words.Phrase, name string) Scenario {
			s.Rows, s.Err = nil, words.Errorf(p, i+1, expr.Quote(name))
			return s
		}
		row := Row{Sample: Sample{Inputs: make([]bool, len(c.Inputs)), Events: make([]bool, len(c.Events))}}
		if from.Time != nil {
			row.Time, s.Err = c.Net.Drawn.Value(from.Time)
		}
		if s.Err != nil {
			return s
		}
		for _, name := range from.On {
			if signal := c.names[name]; signal != nil && signal.Op == Input {
				row.Inputs[signal.Index] = true
			} else if signal != nil && signal.Op == Event {
				row.Events[signal.Index] = true
			} else {
				return lost("at row %d, there is no input or event named %s", name)
			}
		}
		for _, e := range from.Expected {
			output, ok := outputs[e.Output]
			if !ok {
				return lost("at row %d, there is no output named %s", e.Output)
			}
			row.Expected = append(row.Expected, Expectation{output, e.On})
		}
		s.Rows = append(s.Rows, row)
	}
	return s
}

// Save puts a scenario into the net, in place of any that has its name.
func (c *Controller) Save(e *model.Edit, s Scenario) {
	saved := model.Scenario{Name: s.Name}
	for _, row := range s.Rows {
		to := model.ScenarioRow{On: c.Active(row.Sample)}
		if row.Time != nil {
			to.Time = expr.Rat(row.Time)
		}
		for _, expected := range row.Expected {
			to.Expected = append(to.Expected, model.Expectation{Output: c.Outputs[expected.Output].Name, On: expected.On})
		}
		saved.Rows = append(saved.Rows, to)
	}
	for old := range model.All[model.Scenario](e.Base()) {
		if old.Name == s.Name {
			saved.Header = old.Header
			e.Set(saved)
			return
		}
	}
	e.Add(saved)
}
