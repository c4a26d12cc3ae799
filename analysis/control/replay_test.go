package control

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/simulate/control"
)

// This tests the simulator, and stands here to share the random controllers.
func TestARunReplaysFromCSVAndNoStepOverdrawsAPlace(t *testing.T) {
	shape := modeltest.Shape{Places: 3, Transitions: 5, Tokens: 2, Weight: 2, Reads: true, Inhibitors: true, Capacities: true, Priorities: true, Conservative: true}
	rapid.Check(t, func(t *rapid.T) {
		c := compile(t, randomController(shape, 2).Draw(t, "controller"))
		var s control.Scenario
		for i := range int64(12) {
			on := rapid.SliceOfN(rapid.Bool(), 3, 3).Draw(t, "sample")
			s.Rows = append(s.Rows, control.Row{Sample: control.Sample{Time: big.NewRat(i*i, 4), Inputs: on[:2], Events: on[2:]}})
		}
		var first, second control.Recording
		played, fault := c.Play(t.Context(), s, &first)
		all := first.Waves(c, true)
		for p, wave := range all[len(all)-len(c.Net.Places):] {
			for _, change := range wave.Changes {
				if change.Value < 0 || change.Value > c.Net.Places[p].Capacity {
					t.Fatalf("%s holds %d", wave.Name, change.Value)
				}
			}
		}
		for i, outputs := range played.Outputs {
			s.Rows[i].Expected = []control.Expectation{{On: outputs[0]}, {Output: 1, On: outputs[1]}}
		}
		header, rows := c.Cells(s)
		text := strings.Join(header, ";")
		for _, row := range rows {
			text += "\n" + strings.Join(row, ";")
		}
		read, err := c.ReadCSV(text)
		if err != nil {
			t.Fatal(err)
		}
		result, err := c.Play(t.Context(), read, &second)
		if (err == nil) != (fault == nil) || result.Mismatches != nil || fmt.Sprint(all) != fmt.Sprint(second.Waves(c, true)) {
			t.Fatalf("%v, %v in\n%s", err, result.Mismatches, text)
		}
	})
}
