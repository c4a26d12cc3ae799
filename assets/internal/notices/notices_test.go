package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jeton/jeton/assets"
)

func TestTheProgramCarriesItsLicenseAndTheNoticesOfAllThatItLinks(t *testing.T) {
	self, modules, err := linked()
	if err != nil || len(modules) < 2 {
		t.Fatalf("found the modules %v: %v", modules, err)
	}
	carried := plain([]byte(assets.Notices()))
	if license, err := read(filepath.Join(self.dir, "LICENSE")); err != nil || !strings.Contains(carried, license) {
		t.Errorf("the notices lack Jeton's license (%v): run make notices", err)
	}
	for _, m := range modules {
		if !strings.Contains(carried, "\n"+underlined(m.String(), "=")) {
			t.Errorf("%s is linked and has no notice: run make notices", m)
			continue
		}
		if m.path == standardLibrary {
			continue // some distributions keep Go's license outside GOROOT
		}
		parts, err := m.parts()
		if err != nil {
			t.Error(err)
		}
		for _, p := range parts {
			if !strings.Contains(carried, p.text) {
				t.Errorf("the notices lack %s of %s: run make notices", p.title, m)
			}
		}
	}
}

func TestAModuleIsRefusedWithoutALicenseOrInAVersionNotLookedInto(t *testing.T) {
	dir := t.TempDir()
	if _, err := (module{"example.org/new", "v1.0.0", dir}).parts(); err == nil {
		t.Error("a module without a license passed")
	}
	if err := os.WriteFile(filepath.Join(dir, "License.md"), []byte("\xa9 its authors \r\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if parts, err := (module{"example.org/new", "v1.0.0", dir}).parts(); err != nil || len(parts) != 1 || parts[0].text != "© its authors\n" {
		t.Errorf("got %q, %v", parts, err)
	}
	if _, err := (module{"github.com/goccy/go-graphviz", "v9.0.0", dir}).parts(); err == nil {
		t.Error("a new Graphviz passed with the notices of the old one")
	}
}
