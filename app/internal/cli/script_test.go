package cli

import (
	"errors"
	"os"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/jeton/jeton/canvas/layout"
)

func run(args []string) int {
	noWindow := func([]string) error { return errors.New("the tests open no window") }
	return Program{Version: "test", Stdout: os.Stdout, Stderr: os.Stderr, Editor: noWindow}.Run(args)
}

func TestMain(m *testing.M) {
	layout.Serve()
	testscript.Main(m, map[string]func(){
		"jeton": func() { os.Exit(run(os.Args[1:])) },
		// "exec status 2 check" runs "jeton check", and succeeds if that exits with 2.
		"status": func() {
			if got := run(os.Args[2:]); strconv.Itoa(got) != os.Args[1] {
				os.Exit(100 + got)
			}
		},
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		cache, err := os.UserCacheDir() // so that Graphviz is not compiled again for each script
		if err == nil {
			env.Setenv("XDG_CACHE_HOME", cache)
		}
		return nil
	}})
}
