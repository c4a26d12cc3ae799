package window_test

import (
	"os"
	"testing"

	"github.com/jeton/jeton/canvas/layout"
)

func TestMain(m *testing.M) {
	layout.Serve()
	os.Exit(m.Run())
}
