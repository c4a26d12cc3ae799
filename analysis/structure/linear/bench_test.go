package linear

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

func TestPetersonHasItsTwentyNineSemiflows(t *testing.T) {
	file, err := format.ReadFile(modeltest.Corpus(t, "mcc/Peterson-PT-5.pnml"))
	if err != nil {
		t.Fatal(err)
	}
	n := flat.Compile(file.Net)
	if f := Semiflows(t.Context(), n, Places, 0, noBudget); !f.Complete || len(f.Semiflows) != 29 {
		t.Error(f.Summary)
	}
	if v := StructuralBounds(t.Context(), n, noBudget).Safe; v.Answer != analysis.Yes {
		t.Error(v.Reason)
	}
}

// factory has 6,000 places and 8,000 transitions: 200 cyclic processes of 28 steps
// with 12 shortcuts each, whose steps hold some of 400 shared resources.
func factory() string {
	random := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	for r := range 400 {
		fmt.Fprintf(&b, "place r%d = 2\n", r)
	}
	for process := range 200 {
		steps := make([]string, 28)
		for i := range steps {
			if steps[i] = fmt.Sprintf("p%d_%d", process, i); i > 0 && random.IntN(2) == 0 {
				steps[i] += fmt.Sprintf(" %d*r%d", 1+random.IntN(2), random.IntN(400))
			}
		}
		fmt.Fprintf(&b, "place %s = 1\n", steps[0])
		for i := range 40 {
			from, to := i, (i+1)%28
			if i >= 28 {
				from = random.IntN(28)
				to = (from + 2 + random.IntN(26)) % 28
			}
			source, target := strings.Fields(steps[from]), strings.Fields(steps[to])
			fmt.Fprintf(&b, "transition t%d_%d: %s -> %s\n", process, i,
				strings.Join(append(source[:1:1], target[1:]...), " + "), strings.Join(append(target[:1:1], source[1:]...), " + "))
		}
	}
	return b.String()
}

// BenchmarkFlows times both bases.
func BenchmarkFlows(b *testing.B) {
	n := modeltest.Flat(b, factory())
	for b.Loop() {
		bothBases(b, n)
	}
}

func bothBases(b *testing.B, n *flat.Net) (sizes [2]int) {
	for _, side := range []Side{Places, Transitions} {
		flows, err := Flows(b.Context(), n, side, noBudget)
		if err != nil {
			b.Fatal(err)
		}
		sizes[side] = len(flows)
	}
	return sizes
}

// BenchmarkFlowsBeside4ti2 reports the CPU time of 4ti2's zbasis for the same two
// bases, over the time that they take here.
func BenchmarkFlowsBeside4ti2(b *testing.B) {
	peer, err := exec.LookPath("4ti2-zbasis")
	if err != nil {
		b.Skip("4ti2 is not installed")
	}
	n := modeltest.Flat(b, factory())
	var sizes [2]int
	for b.Loop() {
		sizes = bothBases(b, n)
	}
	ours, theirs := b.Elapsed().Seconds()/float64(b.N), 0.0
	for _, side := range []Side{Places, Transitions} {
		equations, variables := side.equations(n)
		text := fmt.Appendf(nil, "%d %d\n", len(equations), variables)
		for _, equation := range equations {
			for j := range variables {
				value, _ := equation.At(j).Int64()
				text = append(strconv.AppendInt(text, value, 10), ' ')
			}
			text = append(text, '\n')
		}
		project := filepath.Join(b.TempDir(), "net")
		if err := os.WriteFile(project+".mat", text, 0o600); err != nil {
			b.Fatal(err)
		}
		run := exec.CommandContext(b.Context(), peer, "-q", project)
		if output, err := run.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, output)
		}
		theirs += (run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds()
		if lattice, _ := os.ReadFile(project + ".lat"); !strings.HasPrefix(string(lattice), fmt.Sprint(sizes[side], " ")) {
			b.Fatalf("4ti2's basis does not have %d vectors", sizes[side])
		}
	}
	b.ReportMetric(theirs, "4ti2-s")
	b.ReportMetric(theirs/ours, "times-faster")
}

func BenchmarkStructuralBounds(b *testing.B) {
	n := modeltest.Flat(b, factory())
	for b.Loop() {
		if v := StructuralBounds(b.Context(), n, noBudget).Bounded; v.Answer != analysis.Yes {
			b.Fatal(v.Reason)
		}
	}
}

func BenchmarkProperties(b *testing.B) {
	n := modeltest.Flat(b, factory())
	for b.Loop() {
		if Conservative(b.Context(), n, noBudget).Answer != analysis.Yes || CheckGrowth(b.Context(), n, noBudget).Repetitive.Answer != analysis.Yes {
			b.Fatal("the factory is conservative and repetitive")
		}
	}
}
