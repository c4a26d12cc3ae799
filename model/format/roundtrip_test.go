package format_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

var (
	placeAttributes = []model.Attribute{{Key: "delay", Value: "2.5"}, {Key: "sets", Value: "Lamp if !button"}}
	clockAttributes = []model.Attribute{
		{Key: "interval", Value: "(1/3,Span]"}, {Key: "duration", Value: "3"}, {Key: "rate", Value: "0.5*Span"}, {Key: "after", Value: "erlang(2, 1.5)"},
		{Key: "weight", Value: "9"}, {Key: "when", Value: "button & count < 3"}, {Key: "on", Value: "rise(button)"}, {Key: "do", Value: "count := count + 1"},
	}
)

// anyNet draws a plain or a colored net, and gives it subnets, clocks, signals and a drawing.
func anyNet(t *rapid.T) *model.Net {
	text := rapid.OneOf(
		modeltest.Random(modeltest.Shape{Places: 4, Transitions: 4, Tokens: 3, Weight: 3, Reads: true, Inhibitors: true, Capacities: true, Priorities: true}),
		modeltest.RandomColored(true), modeltest.RandomColored(false),
	).Draw(t, "net")
	text += "\nconst Span = 4 # a comment\ninput button\noutput Lamp\nvariable count: 0..9\nquery AG !deadlock\nnote \"a<b & c\"\n"
	if use := rapid.SampledFrom([]string{"", "subnet", "calls"}).Draw(t, "box"); use != "" {
		text += fmt.Sprintf("transition Box: Before -> After\n  %s Stage\nsubnet Stage\n  place In\n    port in\n  place Out\n    port out\n  transition work: 2*In -> Out\n    rate 2\n", use)
	}
	n := modeltest.Drawn(t, text)
	for node := range n.Nodes() {
		attributes := clockAttributes
		if n.PlaceNamed(node.Name) == node.ID {
			attributes = placeAttributes
		}
		pick, at := rapid.IntRange(0, 2*len(attributes)).Draw(t, "attribute"), rapid.IntRange(-1, 500).Draw(t, "x")
		next, err := n.Edit(func(e *model.Edit) error {
			if pick < len(attributes) {
				item, err := model.WithAttribute(e.Item(node.ID), attributes[pick].Key, attributes[pick].Value)
				if err != nil {
					return err
				}
				e.Set(item)
			}
			if at >= 0 {
				e.MoveTo(node.ID, model.Point{X: float64(at) / 4, Y: float64(node.ID)})
			}
			return nil
		})
		if err == nil { // a box, for one, takes no clock
			n = next
		}
	}
	return n
}

func TestEveryKindOfNetComesBackWholeFromPNML(t *testing.T) {
	kinds := map[string]bool{}
	rapid.Check(t, func(t *rapid.T) {
		n := anyNet(t)
		want := format.Text(n)
		file, err := format.Read("", format.PNML.Encode(n))
		if err != nil || file.Warnings != nil || format.Text(file.Net) != want {
			t.Fatalf("%v, %v from\n%s", file, err, want)
		}
		for _, kind := range []string{"color ", "calls ", "  interval ", "  after ", "  when ", "  sets ", "  capacity ", "layout"} {
			kinds[kind] = kinds[kind] || strings.Contains(want, kind)
		}
	})
	for kind, drawn := range kinds {
		if !drawn {
			t.Errorf("no net had %q", kind)
		}
	}
}
