package compose_test

import (
	"fmt"
	"log"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/compose"
	"github.com/jeton/jeton/model/format"
)

func ExampleFuse() {
	n, err := format.Parse("transition send: Ready -> Sent\ntransition receive: Waiting -> Received")
	if err != nil {
		log.Fatal(err)
	}
	send, receive := n.TransitionNamed("send"), n.TransitionNamed("receive")
	n, err = n.Edit(func(e *model.Edit) error { return compose.Fuse(e, []model.ID{send, receive}) })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(format.Rule(n, send))
	// Output: Ready + Waiting -> Sent + Received
}
