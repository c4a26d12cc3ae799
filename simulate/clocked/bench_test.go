package clocked_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/simulate/clocked"
)

// ring is a closed line of queues with two customers for each, so that most clocks
// run at once. It fires about 0.67 times per queue and unit of time.
func ring(queues int) string {
	var text strings.Builder
	for i := range queues {
		fmt.Fprintf(&text, "place p%d = 2\n", i)
	}
	for i := range queues {
		fmt.Fprintf(&text, "transition t%d: p%d -> p%d\n  rate 1\n", i, i, (i+1)%queues)
	}
	return text.String()
}

// BenchmarkBatch measures firings on one core, with all statistics.
func BenchmarkBatch(b *testing.B) {
	for _, c := range []struct {
		name, net string
		until     int64
	}{
		{"queue", finiteQueue, 200_000},
		{"ring10", ring(10), 150_000},
		{"ring100", ring(100), 15_000},
		{"ring1000", ring(1000), 1500},
		{"ring10000", ring(10_000), 300},
		{"ring100000", ring(100_000), 60},
	} {
		b.Run(c.name, func(b *testing.B) {
			n, firings := modeltest.Flat(b, c.net), int64(0)
			for b.Loop() {
				r, err := clocked.Batch(b.Context(), n, clocked.Options{Until: at(c.until), Runs: 1}, analysis.Budget{Workers: 1})
				if err != nil {
					b.Fatal(err)
				}
				firings += r.Firings
			}
			b.ReportMetric(float64(firings)/b.Elapsed().Seconds()/1e6, "Mfirings/s")
		})
	}
}

// BenchmarkRun measures an event of an interactive run, with its history.
func BenchmarkRun(b *testing.B) {
	r := start(b, modeltest.Flat(b, ring(100)), clocked.Random)
	b.ResetTimer()
	advance(b, r, clocked.Goal{Events: b.N})
}
