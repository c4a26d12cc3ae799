package layout_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// start runs this binary as far as its main, and checks that it has its own
// temporary folder back by then.
func start(t testing.TB, environment ...string) {
	t.Helper()
	temporary := t.TempDir()
	command := exec.Command(os.Args[0])
	command.Env = append(append(os.Environ(), startOnly+"=1", "TMPDIR="+temporary), environment...)
	if out, err := command.CombinedOutput(); err != nil || string(out) != temporary {
		t.Fatalf("%v: %s", err, out)
	}
}

func TestTheProgramStartsWhateverBecameOfTheCompiledGraphviz(t *testing.T) {
	cache := t.TempDir()
	setting := "XDG_CACHE_HOME=" + cache
	start(t, setting)
	sums, _ := filepath.Glob(filepath.Join(cache, "jeton/go-graphviz/*/*.sum"))
	if len(sums) != 1 {
		t.Fatalf("the cache has the checksums %v, want one", sums)
	}
	module := sums[0][:len(sums[0])-len(".sum")]
	whole, err := os.Stat(module)
	if err != nil {
		t.Fatal(err)
	}
	start(t, setting)
	if again, err := os.Stat(module); err != nil || !again.ModTime().Equal(whole.ModTime()) {
		t.Fatalf("an intact cache was not kept: %v", err)
	}
	if err := os.Truncate(module, whole.Size()/2); err != nil {
		t.Fatal(err)
	}
	start(t, setting)
	if again, err := os.Stat(module); err != nil || again.Size() <= whole.Size()/2 {
		t.Fatalf("a truncated cache was not rebuilt: %v", err)
	}
	start(t, "XDG_CACHE_HOME="+module) // a file, in which no folder can be made
}

func BenchmarkStart(b *testing.B) {
	for b.Loop() {
		start(b)
	}
}
