package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheManualHasNoBrokenLinkAndNoUnlistedPage(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	readme, err := os.ReadFile("README.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("there is no manual: %v", err)
	}
	link := regexp.MustCompile(`\]\(([\w./-]+\.(?:md|png))[#)]`)
	for _, page := range append(pages, "README.md") {
		if page != "README.md" && !strings.Contains(string(readme), "("+filepath.ToSlash(page)+")") {
			t.Errorf("the README does not list %s", page)
		}
		text, _ := os.ReadFile(page)
		for _, m := range link.FindAllSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), string(m[1]))); err != nil {
				t.Errorf("%s links to %s, which is not there", page, m[1])
			}
		}
	}
}
