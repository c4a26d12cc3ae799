package model_test

import (
	"fmt"
	"log"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
)

func Example() {
	var orders model.ID
	n, err := model.New().Edit(func(e *model.Edit) error {
		orders = e.Add(model.Place{Node: model.Node{Name: "Orders"}, Tokens: expr.Int(3)})
		cut := e.Add(model.Transition{Node: model.Node{Name: "cut"}})
		e.Connect(model.Arc{Place: orders, Transition: cut, Kind: model.Takes})
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.Size())

	// An edit that would leave the net invalid is refused, and n stays as it is.
	_, err = n.Edit(func(e *model.Edit) error {
		model.Update(e, orders, func(p *model.Place) { p.Capacity = expr.Int(2) })
		return nil
	})
	fmt.Println(err)
	// Output:
	// 1 1 1
	// place Orders: it starts with 3 tokens, more than its capacity of 2
}
