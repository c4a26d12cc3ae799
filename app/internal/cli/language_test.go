package cli_test

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jeton/jeton/app/internal/cli"
	"github.com/jeton/jeton/app/internal/lang"
)

// written runs a command in an empty folder, and returns its files and what it printed.
func written(t *testing.T, args ...string) (files map[string]string, printed string) {
	t.Chdir(t.TempDir())
	var out bytes.Buffer
	if status := (cli.Program{Stdout: &out, Stderr: &out}).Run(args); status != 0 {
		t.Fatalf("%q gave status %d: %s", args, status, &out)
	}
	files = map[string]string{}
	fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, _ error) error {
		if data, err := os.ReadFile(path); err == nil {
			files[path] = string(data)
		}
		return nil
	})
	return files, out.String()
}

func TestFilesAndJSONAreTheSameInBothLanguages(t *testing.T) {
	t.Cleanup(func() { lang.Use(lang.English) })
	samples, _ := filepath.Abs("../../../samples")
	for _, line := range []string{
		"convert basics/two-locks a.jeton",
		"convert basics/two-locks a.pnml",
		"convert basics/two-locks a.net",
		"convert basics/two-locks a.lola",
		"convert basics/two-locks a.svg",
		"convert basics/two-locks a.tex",
		"convert basics/two-locks a.dot",
		"convert colors/parts-machines a.pnml",
		"convert controllers/lamp a.svg",
		"convert time/queue a.net",
		"report analysis/unbounded-shop -o a.html",
		"report controllers/shuttle-cart -o a.html",
		"report time/machine-repair -o a.html",
		"reduce composition/fork-join -o a.jeton",
		"repair analysis/inconsistent -o a.jeton",
		"unfold colors/two-carts -o a.jeton",
		"retime time/car-rental --to durations -o a.jeton",
		"table controllers/shuttle-cart -o a.csv",
		"simplify controllers/shuttle-cart -o a.jeton",
		"generate controllers/shuttle-cart --target verilog -o out",
		"generate controllers/shuttle-cart --target vhdl -o out",
		"generate controllers/shuttle-cart --target c -o out",
		"generate controllers/shuttle-cart --target st -o out",
		"generate controllers/shuttle-cart --target modules -o out",
		"generate controllers/shuttle-cart --target rom -o out",
		"check basics/two-locks --json",
		"structure analysis/workflow --json",
		"steady time/machine-repair --json",
	} {
		args := strings.Fields(line)
		args[1] = filepath.Join(samples, args[1]+".jeton")
		english, said := written(t, append(args, "--language", "en")...)
		french, dit := written(t, append(args, "--language", "fr")...)
		if len(english) == 0 && !strings.Contains(line, "--json") {
			t.Errorf("%s wrote no file", line)
		}
		if !maps.Equal(english, french) || strings.Contains(line, "--json") && said != dit {
			t.Errorf("%s depends on the language", line)
		}
	}
}
