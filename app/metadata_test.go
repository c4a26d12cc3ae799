//go:build cgo

package app

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// values reads the lines "key = value" of a TOML file or a desktop entry, without quotes.
func values(t *testing.T, path string) map[string]string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]string{}
	for _, m := range regexp.MustCompile(`(?m)^([^#=\s]+) ?= ?(.*?)\r?$`).FindAllStringSubmatch(string(text), -1) {
		found[m[1]] = strings.NewReplacer(`", "`, ";", `["`, "", `"]`, ";", `"`, "").Replace(m[2])
	}
	return found
}

func TestTheProgramAndItsPackagesDescribeItAlike(t *testing.T) {
	toml, entry := values(t, "../FyneApp.toml"), values(t, "../assets/desktop/jeton.desktop")
	want := map[string]string{"Version": version, "ID": appID, "fyneDo": "true"}
	for _, key := range []string{"Name", "GenericName", "Comment", "Categories", "Keywords"} {
		want[key] = entry[key]
	}
	for key, value := range want {
		if value == "" || toml[key] != value {
			t.Errorf("FyneApp.toml has %s = %q, want %q", key, toml[key], value)
		}
	}
	if _, err := os.ReadFile("../" + toml["Icon"]); err != nil {
		t.Errorf("the icon of FyneApp.toml: %v", err)
	}
	for _, key := range []string{"GenericName", "Comment", "Keywords"} {
		if entry[key+"[fr]"] == "" {
			t.Errorf("the desktop entry has no %s in French", key)
		}
	}
}
