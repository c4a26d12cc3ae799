package consistency

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

// plant is a consistent net of 500 nodes: 10 processes of 20 steps with 8 shortcuts
// each, and 20 buffers that each join two processes.
func plant() string {
	random := rand.New(rand.NewPCG(1, 2))
	var takes, gives [10][28]string
	for buffer := range 20 {
		gives[buffer%10][random.IntN(20)] += fmt.Sprint(" + b", buffer)
		takes[(buffer+1+buffer/10)%10][random.IntN(20)] += fmt.Sprint(" + b", buffer)
	}
	var list []string
	for process := range 10 {
		for i := range 28 {
			from, to := i, (i+1)%20
			if i >= 20 {
				from, to = random.IntN(20), random.IntN(20)
			}
			list = append(list, fmt.Sprintf("p%d_%d%s -> p%d_%d%s", process, from, takes[process][i], process, to, gives[process][i]))
		}
	}
	return rules(list...)
}

// BenchmarkEdit times an edit with its verdict, from the consistent plant: the
// transaction, flattening and the update.
func BenchmarkEdit(b *testing.B) {
	start := modeltest.Flat(b, plant())
	var settled Tracker
	if r := settled.Update(b.Context(), start, noBudget); r.Answer != analysis.Yes {
		b.Fatal(r.Reason)
	}
	for _, kind := range []string{"transition", "place", "arc"} {
		b.Run(kind, func(b *testing.B) {
			random := rand.New(rand.NewPCG(3, 4))
			for b.Loop() {
				drawn, err := start.Drawn.Edit(func(e *model.Edit) error {
					var added model.ID
					for _, direction := range []model.ArcKind{model.Takes, model.Gives} {
						arc := model.Arc{Place: start.Places[random.IntN(220)].Origin, Transition: start.Transitions[random.IntN(280)].Origin, Kind: direction}
						switch {
						case kind == "arc":
							e.Connect(arc)
							return nil
						case added != 0:
						case kind == "place":
							added = e.Add(model.Place{Node: model.Node{Name: "added"}})
						default:
							added = e.Add(model.Transition{Node: model.Node{Name: "added"}})
						}
						if kind == "place" {
							arc.Place = added
						} else {
							arc.Transition = added
						}
						e.Connect(arc)
					}
					return nil
				})
				if err != nil {
					b.Fatal(err)
				}
				tracker := settled
				if r := tracker.Update(b.Context(), flat.Compile(drawn), noBudget); r.Answer == analysis.Unknown {
					b.Fatal(r.Reason)
				}
			}
		})
	}
}

func BenchmarkRepairs(b *testing.B) {
	n := modeltest.Flat(b, plant()+"transition leak: p0_0 -> p1_1 + 2*p2_2")
	r := Check(b.Context(), n, noBudget)
	for b.Loop() {
		if len(Repairs(b.Context(), n, r, noBudget)) < 2 {
			b.Fatal("both kinds of repair apply")
		}
	}
}
