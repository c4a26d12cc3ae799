// These tests hold the README and the manual to the program: they run the commands,
// read the nets and follow the links.
package docs

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

var project = os.DirFS("..")

// A page is what the tests need of a Markdown file.
type page struct {
	path     string // from the top of the project
	headings []string
	links    []string // pictures too
	code     []snippet
}

// A snippet is a block of code, or a span of it in a sentence.
type snippet struct {
	at         string // its file and line
	span       bool
	kind, file string // the words after the opening fence
	text       string
}

func manual(t *testing.T) []page {
	t.Helper()
	var pages []page
	for _, name := range append(filesOf(t, "docs", ".md"), "README.md") {
		p, err := parse(name, read(t, name))
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, p)
	}
	return pages
}

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := fs.ReadFile(project, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// filesOf lists the files with one extension in a folder and below it.
func filesOf(t *testing.T, folder, extension string) (names []string) {
	t.Helper()
	err := fs.WalkDir(project, folder, func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == extension {
			names = append(names, name)
		}
		return err
	})
	if err != nil || names == nil {
		t.Fatalf("%s has no %s file: %v", folder, extension, err)
	}
	return names
}

// parse refuses HTML, in which an example or a link would escape the tests.
func parse(name, markdown string) (page, error) {
	p, source, line := page{path: name}, []byte(markdown), 1
	tree := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	err := ast.Walk(tree, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		if node.Type() == ast.TypeBlock && node.Lines().Len() > 0 {
			line = 1 + bytes.Count(source[:node.Lines().At(0).Start], []byte("\n"))
		}
		at := fmt.Sprintf("%s:%d", name, line)
		switch node := node.(type) {
		case *ast.Heading:
			p.headings = append(p.headings, wording(node, source))
		case *ast.Link:
			p.links = append(p.links, string(node.Destination))
		case *ast.Image:
			p.links = append(p.links, string(node.Destination))
		case *ast.CodeSpan:
			p.code = append(p.code, snippet{at: at, span: true, text: wording(node, source)})
		case *ast.CodeBlock:
			p.code = append(p.code, snippet{at: at, text: string(node.Lines().Value(source))})
		case *ast.FencedCodeBlock:
			s := snippet{at: at, text: string(node.Lines().Value(source))}
			if node.Info != nil {
				s.kind, s.file, _ = strings.Cut(string(node.Info.Value(source)), " ")
			}
			p.code = append(p.code, s)
		case *ast.HTMLBlock, *ast.RawHTML:
			return ast.WalkStop, fmt.Errorf("%s: write Markdown, not HTML", at)
		}
		return ast.WalkContinue, nil
	})
	return p, err
}

// wording returns the text of a heading or a span, on one line.
func wording(node ast.Node, source []byte) (words string) {
	if leaf, ok := node.(*ast.Text); ok {
		return strings.ReplaceAll(string(leaf.Value(source)), "\n", " ")
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		words += wording(child, source)
	}
	return words
}
