package cli

import (
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryCompleterBelongsToAFlag(t *testing.T) {
	root := Program{}.root()
	for key := range flagValues() {
		command, flag, _ := strings.Cut(key, "--")
		if !slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool {
			return (command == "" || command == c.Name()+" ") && c.Flag(flag) != nil
		}) {
			t.Errorf("there is no flag %s", key)
		}
	}
}

func TestEveryValueThatIsOfferedIsAccepted(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("n.jeton", []byte("place p = 1\ntransition t: p -> p\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	status := func(stdout io.Writer, args ...string) int {
		return Program{Stdout: stdout, Stderr: io.Discard}.Run(args)
	}
	for _, line := range []string{
		"states n.jeton --engine", "check n.jeton --require", "invariants n.jeton --only", "reduce n.jeton --list --keep",
		"retime n.jeton -o out.jeton --to", "simulate n.jeton --until 1 --policy", "table n.jeton --of",
		"generate n.jeton -o out --target",
	} {
		args := strings.Fields(line)
		var offered strings.Builder
		status(&offered, slices.Concat([]string{cobra.ShellCompNoDescRequestCmd}, args, []string{""})...)
		values := strings.Fields(offered.String())
		if len(values) < 3 || status(io.Discard, append(args, "nonsense")...) != statusUsage {
			t.Fatalf("%s offers %v, or takes anything", line, values)
		}
		for _, value := range values[:len(values)-1] {
			if status(io.Discard, append(args, value)...) == statusUsage {
				t.Errorf("%s %s is offered, and refused", line, value)
			}
		}
	}
}
