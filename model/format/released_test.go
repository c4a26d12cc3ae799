package format_test

import (
	"context"
	"path/filepath"
	"testing"

	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

// The files in testdata/version1 are as a release saved them, and never change.
func TestColorsSubnetsClocksAndSignalsOfVersion1OpenWhole(t *testing.T) {
	paths, _ := filepath.Glob("testdata/version1/*.jeton")
	if len(paths) != 6 {
		t.Fatalf("the saved examples are %v", paths)
	}
	for _, path := range paths {
		saved := load(t, filepath.Join("version1", filepath.Base(path)))
		n := modeltest.Drawn(t, saved)
		if got := format.Text(n); got != saved {
			t.Errorf("%s is saved as\n%s", path, got)
		}
		if _, err := expand.Flat(context.Background(), n); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}
