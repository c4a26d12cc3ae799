package behavior

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/family"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

// BenchmarkCheckAfterAnEdit compiles and checks nets of 10,000 markings or somewhat more.
func BenchmarkCheckAfterAnEdit(b *testing.B) {
	var rings strings.Builder
	for _, ring := range "ab" {
		fmt.Fprintf(&rings, "place %c0 = 1\n", ring)
		for i := range 100 {
			fmt.Fprintf(&rings, "transition t%[1]c%[2]d: %[1]c%[2]d -> %[1]c%[3]d\n", ring, i, (i+1)%100)
		}
	}
	for _, net := range [][2]string{
		{"SwimmingPool", family.SwimmingPool(14)}, {"Philosophers", family.Philosophers(9)}, {"SharedMemory", family.SharedMemory(7)},
		{"Rings", rings.String()}, {"Chain", "place p = 9999\ntransition t: p -> q\n"},
		{"Unbounded", family.Kanban(1) + "transition stamp: ?Out4 -> Log\n"},
	} {
		drawn := modeltest.Drawn(b, net[1])
		b.Run(net[0], func(b *testing.B) {
			var r *Report
			for b.Loop() {
				r = Check(b.Context(), flat.Compile(drawn), analysis.Budget{})
			}
			b.ReportMetric(float64(r.States.Value.Int64()), "markings")
		})
	}
}
