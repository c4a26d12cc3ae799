package docs

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var notInAnchors = regexp.MustCompile(`[^\pL\pN _-]`)

func (p page) hasAnchor(anchor string) bool {
	return slices.ContainsFunc(p.headings, func(heading string) bool {
		return anchor == strings.ReplaceAll(notInAnchors.ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
	})
}

// follow returns the file that a link leads to, from the top of the project.
func (p page) follow(link string) (file, anchor string) {
	if file, anchor, _ = strings.Cut(link, "#"); file == "" {
		return p.path, anchor
	}
	return path.Join(path.Dir(p.path), file), anchor
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	pages := manual(t)
	for _, p := range pages {
		for _, link := range p.links {
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor := p.follow(link)
			_, err := fs.Stat(project, file)
			if err != nil || anchor != "" && !slices.ContainsFunc(pages, func(q page) bool { return q.path == file && q.hasAnchor(anchor) }) {
				t.Errorf("%s links to %s, which is not there", p.path, link)
			}
		}
	}
}

func TestEveryPageIsListedAndEveryPictureShownAndRenewed(t *testing.T) {
	linkedFrom := map[string][]string{}
	for _, p := range manual(t) {
		for _, link := range p.links {
			file, _ := p.follow(link)
			linkedFrom[file] = append(linkedFrom[file], p.path)
		}
	}
	for _, name := range filesOf(t, "docs", ".md") {
		if !slices.Contains(linkedFrom[name], "README.md") {
			t.Errorf("the README does not list %s", name)
		}
	}
	script := read(t, "docs/screenshots/renew")
	for _, name := range filesOf(t, "docs", ".png") {
		if linkedFrom[name] == nil {
			t.Errorf("no page shows %s", name)
		}
		stem := strings.TrimSuffix(path.Base(name), ".png")
		if !strings.Contains(script, "\tshot "+stem+"\n") && !strings.Contains(script, "\tcapture "+stem+"\n") {
			t.Errorf("docs/screenshots/renew does not take %s", name)
		}
	}
}

func TestTheCodeNamesOnlyPagesThatExist(t *testing.T) {
	named := regexp.MustCompile(`\bdocs/[\w/-]+\.md`)
	for _, file := range filesOf(t, ".", ".go") {
		for _, name := range named.FindAllString(read(t, file), -1) {
			if _, err := fs.Stat(project, name); err != nil {
				t.Errorf("%s names %s, which is not there", file, name)
			}
		}
	}
}
