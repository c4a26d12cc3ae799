package layout_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/jeton/jeton/canvas/layout"
)

// startOnly makes the test binary start, print its temporary folder and exit.
const startOnly = "JETON_TEST_START_ONLY"

func TestMain(m *testing.M) {
	layout.Serve()
	if os.Getenv(startOnly) != "" {
		fmt.Print(os.TempDir())
		return
	}
	m.Run()
}
