package logic_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/jeton/jeton/export/logic"
	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/simulate/control"
)

// scan calls a function block with random inputs at uneven times, beside the simulator,
// and returns where they part.
func scan(t *testing.T, d *design, text string) error {
	c, err := control.Compile(d.net)
	if err != nil {
		return err
	}
	b, m, r := readBlock(text), control.NewMachine(c, nil), rand.New(rand.NewPCG(3, 4))
	var now int64
	for call := range 2000 {
		signals := make([]bool, len(c.Inputs)+len(c.Events))
		copy(signals, m.State().Inputs)
		for i := range signals {
			signals[i] = signals[i] != (r.IntN(4) == 0)
			b.inputs[i].value = level(signals[i])
		}
		if slices.ContainsFunc(c.Never, func(t *control.Term) bool { return t.Holds(&control.State{Inputs: signals}) }) {
			continue
		}
		if len(c.Timers) > 0 {
			elapsed := []int64{0, 1, 499, 500, 500, 1000, 7000}[r.IntN(7)]
			b.inputs[len(signals)].value, now = elapsed, now+elapsed
		}
		if err := m.React(t.Context(), control.Sample{Time: big.NewRat(now, 1000), Inputs: signals[:len(c.Inputs)], Events: signals[len(c.Inputs):]}); err != nil {
			return err
		}
		b.call()
		if !slices.EqualFunc(b.outputs, m.Outputs(), func(v *variable, on bool) bool { return v.value == level(on) }) {
			return fmt.Errorf("at call %d the outputs are not %v", call, m.Outputs())
		}
	}
	return nil
}

func TestStructuredTextGivesTheOutputsOfTheSimulator(t *testing.T) {
	for _, d := range designs(t, logic.ST) {
		if !d.net.Drawn.Controller() {
			readBlock(d.Files[0].Text).call()
		} else if err := scan(t, d, d.Files[0].Text); err != nil {
			t.Fatalf("%s: %v\n%s", d.name, err, d.Files[0].Text)
		}
	}
	d, _ := generate(t, subject{"lamp", modeltest.Flat(t, lamp+"\n  after 2")}, logic.Options{Target: logic.ST})
	if scan(t, d, mutate(t, d.Files, "T#2000ms", "T#2001ms")[0].Text) == nil {
		t.Error("a wrong timer goes unseen")
	}
}
