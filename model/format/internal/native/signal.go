package native

import (
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
)

func (r *reader) signals(h model.Header) (model.Item, error) {
	s := model.Signals{Header: h, Kind: model.SignalKind(r.Next().Text)}
	list, err := r.names("a signal's name")
	for _, m := range list {
		s.Names = append(s.Names, m.name)
	}
	return s, err
}

func (r *reader) variable(h model.Header) (item model.Item, err error) {
	v := model.Variable{Header: h}
	if v.Name, err = r.Name("the variable's name"); err != nil {
		return nil, err
	}
	if err := r.Expect(":"); err != nil {
		return nil, err
	}
	if v.Low, err = expr.Read(r.Scanner); err != nil {
		return nil, err
	}
	if err := r.Expect(".."); err != nil {
		return nil, err
	}
	v.High, err = expr.Read(r.Scanner)
	return v, err
}

// claim reads what the user states of a controller.
func (r *reader) claim(h model.Header) (model.Item, error) {
	switch r.Next().Text {
	case "never":
		condition, err := expr.Read(r.Scanner)
		return model.Never{Header: h, Condition: condition}, err
	case "scenario":
		name, err := r.Name("the scenario's name")
		return model.Scenario{Header: h, Name: name}, err
	}
	x := model.Exclusive{Header: h}
	list, err := r.names("an output")
	for _, m := range list {
		x.Outputs = append(x.Outputs, m.name)
	}
	return x, err
}
