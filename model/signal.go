package model

import (
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

func (n *Net) checkOutputs(p Place) error {
	for _, o := range p.Sets {
		if n.signals[o.Signal] != OutputSignal {
			return words.Errorf("there is no output named %s", expr.Quote(o.Signal))
		}
		if err := n.checkNames(o.If, true); err != nil {
			return err
		}
	}
	return nil
}

func (n *Net) checkReaction(t Transition) (key string, err error) {
	if err := n.checkNames(t.When, true); err != nil {
		return "when", err
	}
	if err := n.checkNames(t.On, true); err != nil {
		return "on", err
	}
	for _, a := range t.Actions {
		if kind, ok := n.signals[a.Variable]; !ok || kind != "" {
			return "do", words.Errorf("there is no variable named %s", expr.Quote(a.Variable))
		}
		if err := n.checkNames(a.Value, true); err != nil {
			return "do", err
		}
	}
	return "", nil
}

func (n *Net) checkVariable(v Variable) error {
	for _, bound := range []*expr.Expr{v.Low, v.High} {
		if bound == nil {
			return words.Errorf("it needs a range")
		}
		if err := n.checkCount("a bound", bound, -MaxCount); err != nil {
			return err
		}
	}
	if n.Count(v.Low, 0) > n.Count(v.High, 0) {
		return words.Errorf("its range is empty")
	}
	return nil
}
