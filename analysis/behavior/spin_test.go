//go:build linux

package behavior

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/family"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
)

// childFlag makes the test binary do one measured job, so that time and peak memory
// are those of a whole process, as they are for SPIN.
const childFlag = "-behavior.child"

func TestMain(m *testing.M) {
	if len(os.Args) != 5 || os.Args[1] != childFlag {
		os.Exit(m.Run())
	}
	file, err := format.ReadFile(os.Args[4])
	if err == nil {
		workers, _ := strconv.Atoi(os.Args[3])
		n, budget := flat.Compile(file.Net), analysis.Budget{Workers: workers}
		var counts *Counts
		if os.Args[2] == "check" {
			counts = &Explicit.Watch(context.Background(), n, budget, nil).Counts
		} else {
			counts = Explicit.Count(context.Background(), n, budget)
		}
		if err = counts.Stopped; err == nil {
			err = json.NewEncoder(os.Stdout).Encode(counts)
		}
	}
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

type usage struct {
	cpu, wall, peak float64 // seconds and bytes
	output          []byte
}

func measure(b *testing.B, dir, program string, args ...string) usage {
	command := exec.Command(program, args...)
	command.Dir, command.Env = dir, append(os.Environ(), "GLIBC_TUNABLES=glibc.malloc.hugetlb=1")
	start := time.Now()
	output, err := command.CombinedOutput()
	if err != nil {
		b.Fatalf("%s: %v\n%s", program, err, output)
	}
	state := command.ProcessState
	peak := state.SysUsage().(*syscall.Rusage).Maxrss << 10
	return usage{(state.UserTime() + state.SystemTime()).Seconds(), time.Since(start).Seconds(), float64(peak), output}
}

// benchNets runs f on the files that $JETON_BENCH_NETS lists, or else on generated nets.
// It logs the geometric mean of what f returns.
func benchNets(b *testing.B, what string, f func(b *testing.B, path string, count func(job, workers string) usage) float64) {
	paths := filepath.SplitList(os.Getenv("JETON_BENCH_NETS"))
	if len(paths) == 0 {
		for _, net := range [][2]string{
			{"Kanban-5", family.Kanban(5)}, {"FMS-5", family.FMS(5)}, {"SwimmingPool-40", family.SwimmingPool(40)},
			{"Philosophers-14", family.Philosophers(14)}, {"SharedMemory-10", family.SharedMemory(10)},
		} {
			paths = append(paths, filepath.Join(b.TempDir(), net[0]+".jeton"))
			if err := os.WriteFile(paths[len(paths)-1], []byte(net[1]), 0o666); err != nil {
				b.Fatal(err)
			}
		}
	}
	self, err := os.Executable()
	if err != nil {
		b.Fatal(err)
	}
	product, runs := 1.0, 0.0
	for i, path := range paths {
		b.Run(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), func(b *testing.B) {
			var ratio float64
			for b.Loop() {
				ratio = f(b, path, func(job, workers string) usage { return measure(b, "", self, childFlag, job, workers, path) })
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ratio, what)
			if product, runs = product*ratio, runs+1; i == len(paths)-1 {
				b.Logf("geometric mean of %s: %.2f", what, math.Pow(product, 1/runs))
			}
		})
	}
}

// BenchmarkAgainstSPIN compares the CPU time of one worker with that of SPIN's
// breadth-first search, whose compilation does not count.
func BenchmarkAgainstSPIN(b *testing.B) {
	for _, program := range []string{"spin", "gcc"} {
		if _, err := exec.LookPath(program); err != nil {
			b.Skipf("%s is not installed", program)
		}
	}
	benchNets(b, "x-SPIN", func(b *testing.B, path string, run func(job, workers string) usage) float64 {
		one := run("count", "1")
		var counts Counts
		if err := json.Unmarshal(one.output, &counts); err != nil || counts.States.Kind != Exact {
			b.Fatalf("no finite count: %v", err)
		}
		spin, states := runSPIN(b, path, &counts), float64(counts.States.Value.Int64())
		b.ReportMetric(states, "markings")
		b.ReportMetric(one.cpu, "s")
		b.ReportMetric(spin.cpu, "SPIN-s")
		b.ReportMetric(one.peak/states, "B/marking")
		b.ReportMetric(run("check", "1").cpu/one.cpu, "check/count")
		b.ReportMetric(one.wall/run("count", "2").wall, "x-with-2")
		return spin.cpu / one.cpu
	})
}

// BenchmarkTwoWorkers compares the best wall times of three. It needs two idle cores.
func BenchmarkTwoWorkers(b *testing.B) {
	benchNets(b, "x-with-2", func(b *testing.B, _ string, run func(job, workers string) usage) float64 {
		best := func(job, workers string) float64 {
			return min(run(job, workers).wall, run(job, workers).wall, run(job, workers).wall)
		}
		one, two := best("count", "1"), best("count", "2")
		b.ReportMetric(best("check", "2")/two, "check/count")
		return one / two
	})
}

func runSPIN(b *testing.B, path string, counts *Counts) usage {
	file, err := format.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	n, dir := flat.Compile(file.Net).Underlying(), b.TempDir()
	if n.Prioritized() {
		b.Skip("priorities are not translated for SPIN")
	}
	if err := os.WriteFile(filepath.Join(dir, "net.pml"), promela(n, counts.Bounds), 0o666); err != nil {
		b.Fatal(err)
	}
	measure(b, dir, "spin", "-o1", "-o2", "-o3", "-a", "net.pml")
	measure(b, dir, "gcc", "-w", "-O2", "-DBFS", "-DSAFETY", "-DNOREDUCE", "-DNOFAIR", "-DNOBOUNDCHECK", "-DMEMLIM=9000", "-o", "pan", "pan.c")
	spin := measure(b, dir, filepath.Join(dir, "pan"), "-E", "-n", "-w23")
	stored := regexp.MustCompile(`(\S+) states, stored`).FindSubmatch(spin.output)
	if stored == nil || string(stored[1]) != fmt.Sprintf("%.8g", float64(counts.States.Value.Int64())) {
		b.Fatalf("SPIN did not find %v markings:\n%s", counts.States, spin.output)
	}
	return spin
}

// promela gives each transition one d_step, and each place the smallest type that holds it.
func promela(n *flat.Net, bounds []Figure) []byte {
	var text []byte
	for p, bound := range bounds {
		kind := "int"
		switch bits := bound.Value.BitLen(); {
		case bits <= 1:
			kind = "bit"
		case bits <= 8:
			kind = "byte"
		case bits <= 15:
			kind = "short"
		}
		text = fmt.Appendf(text, "%s p%d = %d;\n", kind, p, n.Initial[p])
	}
	text = append(text, "active proctype net() {\ndo\n"...)
	for _, t := range n.Transitions {
		text = append(text, ":: d_step { true"...)
		for _, test := range t.Tests {
			if text = fmt.Appendf(text, " && p%d >= %d", test.Place, test.Min); test.Max != flat.Unlimited {
				text = fmt.Appendf(text, " && p%d <= %d", test.Place, test.Max)
			}
		}
		for _, e := range t.Effects {
			text = fmt.Appendf(text, "; p%d = p%[1]d + (%d)", e.Place, e.Delta)
		}
		text = append(text, " }\n"...)
	}
	return append(text, "od\n}\n"...)
}
