//go:build linux

package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These tests hold the installer with a stand-in for the program. "make try" uses the real one.

// staged returns a folder laid out like the archive.
func staged(t *testing.T) string {
	program, folder := filepath.Join(t.TempDir(), "jeton"), t.TempDir()
	putFile(t, program, "#!/bin/sh\necho \"$@\"\n")
	if out, err := runScript([]string{"STRIP=true"}, ".ci/stage", "linux", folder, program); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return folder
}

func runScript(env []string, script string, args ...string) (string, error) {
	c := exec.Command(script, args...)
	c.Env = append([]string{"PATH=" + os.Getenv("PATH"), "HOME=/nonexistent"}, env...)
	out, err := c.CombinedOutput()
	return string(out), err
}

func putFile(t *testing.T, path, text string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func filesUnder(root string) (files []string) {
	_ = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return nil
	})
	return files
}

func TestInstallingUpgradingAndUninstallingTouchOnlyJetonsFiles(t *testing.T) {
	archive, destdir := staged(t), t.TempDir()
	env, root := []string{"DESTDIR=" + destdir, `PREFIX=/opt/100% "my" $tools/`}, destdir+`/opt/100% "my" $tools`
	install := func(args ...string) {
		t.Helper()
		if out, err := runScript(env, archive+"/install", args...); err != nil {
			t.Fatalf("install %v: %v: %s", args, err, out)
		}
	}
	others := []string{"bin/other", "share/doc/jeton/samples/mine.jeton"}
	for _, file := range others {
		putFile(t, root+"/"+file, "not the installer's")
	}
	const dropped = "/share/doc/jeton/docs/dropped page.md"
	putFile(t, archive+dropped, "only in the older release")
	install()
	os.Remove(archive + dropped)
	install()

	if _, err := os.Stat(root + dropped); err == nil {
		t.Error("the upgrade left a file of the older release")
	}
	installed := filesUnder(root)
	for _, file := range []string{
		"share/mime/packages/jeton.xml", "share/icons/hicolor/scalable/apps/jeton.svg", "share/bash-completion/completions/jeton",
		"share/doc/jeton/LICENSE", "share/doc/jeton/NOTICES.txt", "share/doc/jeton/docs/install.md",
	} {
		if !slices.Contains(installed, file) {
			t.Errorf("%s was not installed", file)
		}
	}
	if out, err := runScript(nil, root+"/bin/jeton", "runs"); out != "runs\n" {
		t.Errorf("the installed program said %q: %v", out, err)
	}
	entry, _ := os.ReadFile(root + "/share/applications/jeton.desktop")
	want := []string{`Exec="/opt/100%% \\"my\\" \\$tools/bin/jeton" %F`}
	if got := regexp.MustCompile(`(?m)^Exec=.*`).FindAllString(string(entry), -1); !slices.Equal(got, want) {
		t.Errorf("the desktop entry has %s, want %s", got, want)
	}

	install("--uninstall")
	if left := filesUnder(root); !slices.Equal(left, others) {
		t.Errorf("uninstalling left %v, want %v", left, others)
	}
	if out, err := runScript(env, archive+"/install", "--uninstall"); err == nil || !strings.Contains(out, "not installed") {
		t.Errorf("uninstalling twice said %q", out)
	}
}

func TestTheInstallerDoesNotWriteOverItsOwnArchive(t *testing.T) {
	archive := staged(t)
	before := filesUnder(archive)
	if out, err := runScript(nil, archive+"/install", "--prefix", archive); err == nil || !slices.Equal(filesUnder(archive), before) {
		t.Errorf("it went ahead, and said %q", out)
	}
}

func TestTheInstalledManualHasAllThatItLinksTo(t *testing.T) {
	manual := staged(t) + "/share/doc/jeton/"
	link := regexp.MustCompile(`\]\(([\w./-]+)[#)]`)
	pages, _ := filepath.Glob(manual + "docs/*.md")
	for _, page := range append(pages, manual+"README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range link.FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), m[1])); err != nil {
				t.Errorf("%s links to %s, which the archive lacks", filepath.Base(page), m[1])
			}
		}
	}
}

func TestABuildWithoutCgoLinksNoToolkit(t *testing.T) {
	c := exec.Command("go", "list", "-deps", ".")
	c.Env = append(os.Environ(), "CGO_ENABLED=0")
	listing, err := c.Output()
	if err != nil || !strings.Contains(string(listing), "/app/internal/cli\n") {
		t.Fatalf("the build has no command line: %v", err)
	}
	for path := range strings.FieldsSeq(string(listing)) {
		if strings.HasPrefix(path, "fyne.io/") || strings.HasPrefix(path, "github.com/go-gl/") {
			t.Errorf("it links %s", path)
		}
	}
}
