// Package pdftest lets tests read PDF files with poppler, and make them with TeX.
// A test skips where its tool is not installed.
package pdftest

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// run puts a file into a new folder, and runs a tool of a Debian package there.
func run(t *testing.T, debian, name string, content []byte, tool string, args ...string) (folder string, output []byte) {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		t.Skipf("this test needs %s, from the package %s", tool, debian)
	}
	c := exec.Command(tool, args...)
	c.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(c.Dir, name), content, 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := c.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, output)
	}
	return c.Dir, output
}

// Text returns the text of a PDF file, line by line, with form feeds after pages.
func Text(t *testing.T, file []byte) string {
	t.Helper()
	_, text := run(t, "poppler-utils", "a.pdf", file, "pdftotext", "-layout", "a.pdf", "-")
	return string(text)
}

// Image returns the first page of a PDF file at 192 dots per inch.
func Image(t *testing.T, file []byte) image.Image {
	t.Helper()
	_, data := run(t, "poppler-utils", "a.pdf", file, "pdftoppm", "-r", "192", "-png", "-singlefile", "a.pdf")
	page, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return page
}

// Compile returns the PDF file that pdfLaTeX makes of a document that uses TikZ.
func Compile(t *testing.T, document []byte) []byte {
	t.Helper()
	if exec.Command("kpsewhich", "tikz.sty").Run() != nil {
		t.Skip("this test needs TikZ, from the package texlive-pictures")
	}
	folder, _ := run(t, "texlive-latex-base", "a.tex", document, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex")
	file, err := os.ReadFile(filepath.Join(folder, "a.pdf"))
	if err != nil {
		t.Fatal(err)
	}
	return file
}
