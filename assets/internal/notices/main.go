//lang:fixed licenses hold in their own words

// Notices writes notices.txt in the current folder: Jeton's license, then those of
// Go and of each module that is linked into Jeton on some system, as the module
// cache has them. "make notices" runs it.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

func main() {
	log.SetFlags(0)
	text, err := notices()
	if err == nil {
		err = os.WriteFile("notices.txt", []byte(text), 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

const preface = `
Jeton contains the work of others, under the terms below. A build for one
system, or without the window, contains only some of it.
`

func notices() (string, error) {
	self, modules, err := linked()
	if err != nil {
		return "", err
	}
	license, err := read(filepath.Join(self.dir, "LICENSE"))
	if err != nil {
		return "", err
	}
	var b strings.Builder
	b.WriteString("Jeton\n\n" + license + preface)
	first := map[string]string{} // where each text stands in full
	for _, m := range modules {
		parts, err := m.parts()
		if err != nil {
			return "", err
		}
		b.WriteString("\n\n" + underlined(m.String(), "="))
		for _, p := range parts {
			if where, seen := first[p.text]; seen {
				p.text = "The same text as " + where + ".\n"
			} else {
				first[p.text] = p.title + " of " + m.path
			}
			b.WriteString("\n" + underlined(p.title, "-") + p.text)
		}
	}
	return b.String(), nil
}

func underlined(title, mark string) string {
	return title + "\n" + strings.Repeat(mark, utf8.RuneCountInString(title)) + "\n"
}

// A part is one license or notice of a module.
type part struct{ title, text string }

var legal = regexp.MustCompile(`(?i)^(licen[sc]e|copying|notice|patents)`)

// parts returns the legal files at the top of m, then those of what m borrows.
func (m module) parts() (parts []part, err error) {
	entries, err := os.ReadDir(m.dir)
	if err != nil {
		return nil, err
	}
	var files []string
	for _, entry := range entries {
		if !entry.IsDir() && legal.MatchString(entry.Name()) {
			files = append(files, entry.Name())
		}
	}
	more := borrowings[m.path]
	if len(files) == 0 {
		return nil, fmt.Errorf("%s has no license file", m)
	} else if more.version != "" && more.version != m.version {
		return nil, fmt.Errorf("the borrowings of %s were listed for %s: check them, and correct the table", m, more.version)
	}
	for _, file := range append(files, more.files...) {
		text, err := read(filepath.Join(m.dir, file))
		if err != nil {
			return nil, err
		}
		parts = append(parts, part{file, text})
	}
	for _, name := range more.texts {
		data, err := texts.ReadFile("texts/" + name + ".txt")
		if err != nil {
			return nil, err
		}
		title, text, _ := strings.Cut(plain(data), "\n\n")
		parts = append(parts, part{title, text})
	}
	return parts, nil
}

func read(path string) (string, error) {
	data, err := os.ReadFile(path)
	return plain(data), err
}

var lineEnd = regexp.MustCompile(`[ \t\r\f]+\n`)

// plain returns UTF-8 text with no space at the ends of its lines.
func plain(data []byte) string {
	if !utf8.Valid(data) {
		data, _ = charmap.ISO8859_1.NewDecoder().Bytes(data) // every byte is a letter there
	}
	return strings.Trim(lineEnd.ReplaceAllString(string(data)+"\n", "\n"), "\n\ufeff") + "\n"
}
