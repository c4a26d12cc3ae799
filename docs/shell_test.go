package docs

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/jeton/jeton/app"
)

// asJeton is set for the examples, in which this test program stands for jeton.
const asJeton = "JETON_MANUAL_TEST"

func TestMain(m *testing.M) {
	if os.Getenv(asJeton) != "" {
		os.Exit(app.Run(os.Args[1:]))
	}
	m.Run()
}

// A shell runs commands as a reader would, in a folder that has jeton and the samples.
// It has no display.
type shell struct {
	folder string
	status int // of the last command
}

func newShell(t *testing.T) *shell {
	t.Helper()
	folder := t.TempDir()
	program, err := os.Executable()
	err = errors.Join(err,
		os.Symlink(program, filepath.Join(folder, "jeton")),
		os.CopyFS(filepath.Join(folder, "samples"), os.DirFS("../samples")))
	if err != nil {
		t.Fatal(err)
	}
	return &shell{folder: folder}
}

// run returns both outputs of a command line.
func (s *shell) run(line string) string {
	cache, _ := os.UserCacheDir() // without one, Graphviz is only compiled again
	bash := exec.Command("bash", "-o", "pipefail", "-c", fmt.Sprintf("(exit %d); %s", s.status, line))
	bash.Dir = s.folder
	bash.Env = []string{
		asJeton + "=1", "LANG=C.UTF-8", "HOME=" + s.folder, "XDG_CACHE_HOME=" + cache,
		"PATH=" + s.folder + string(filepath.ListSeparator) + os.Getenv("PATH"),
	}
	output, err := bash.CombinedOutput()
	if s.status = bash.ProcessState.ExitCode(); s.status < 0 {
		return err.Error()
	}
	return string(output)
}

func (s *shell) write(name, text string) error {
	return os.WriteFile(filepath.Join(s.folder, name), []byte(text), 0o666)
}
