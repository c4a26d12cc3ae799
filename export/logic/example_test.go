package logic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/export/logic"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

func Example() {
	net, err := format.Parse(`
input start, stop
output Light
place Dark = 1
place Lit
  sets Light
transition light: Dark -> Lit
  when start & !stop
transition douse: Lit -> Dark
  when stop
`)
	if err != nil {
		log.Fatal(err)
	}
	result, err := logic.Generate(context.Background(), flat.Compile(net), logic.Options{Target: logic.Verilog, Name: "lamp"}, analysis.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Summary)
	for _, file := range result.Files {
		fmt.Println(file.Name)
	}
	// Output:
	// 2 flip-flops for the marking.
	// lamp.v
	// lamp_tb.v
	// lamp_verilog.sh
}
