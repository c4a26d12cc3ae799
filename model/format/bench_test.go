//go:build unix

package format_test

import (
	"fmt"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

// ring is a drawn net of this many nodes, with a place that all transitions share.
func ring(nodes int) string {
	var rules, layout strings.Builder
	for i := range nodes / 2 {
		fmt.Fprintf(&rules, "place p%06d = 1\ntransition t%06[1]d: p%06[1]d + Lock -> 2*p%06d + Lock\n", i, (i+1)%(nodes/2))
		fmt.Fprintf(&layout, "  place p%06d at %d,%d\n  transition t%06[1]d at %[4]d,%[3]d\n", i, i%100*200, i/100*80, i%100*200+100)
	}
	return rules.String() + "layout\n" + layout.String()
}

// processorTime is in nanoseconds. Other programs disturb it less than the clock.
func processorTime(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return float64(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkRead times a file of 10,000 nodes, and reports how many times more time
// and allocated memory one of 100,000 takes. Each ratio should be at most 12.
func BenchmarkRead(b *testing.B) {
	small, large := modeltest.Drawn(b, ring(10_000)), modeltest.Drawn(b, ring(100_000))
	for _, f := range format.Writable() {
		if f.Name == "DOT" { // it is not read
			continue
		}
		files := [][]byte{f.Encode(small), f.Encode(large)}
		b.Run(f.Name, func(b *testing.B) {
			var spent, allocated [2]float64
			for b.Loop() {
				for i, data := range files {
					var before, after runtime.MemStats
					runtime.ReadMemStats(&before)
					start := processorTime(b)
					for range 10 - 9*i { // the same bytes in all, so that both pay for collecting
						if _, err := format.Read("", data); err != nil {
							b.Fatal(err)
						}
					}
					spent[i] += processorTime(b) - start
					runtime.ReadMemStats(&after)
					allocated[i] += float64(after.TotalAlloc - before.TotalAlloc)
				}
			}
			b.ReportMetric(spent[0]/10/float64(b.N), "ns/op")
			b.ReportMetric(float64(len(files[1]))*float64(b.N)*1e3/spent[1], "MB/s")
			b.ReportMetric(10*spent[1]/spent[0], "time×")
			b.ReportMetric(10*allocated[1]/allocated[0], "memory×")
		})
	}
}
