// Package table writes tables of results as CSV, as LaTeX and for the clipboard,
// so that users' names stay text in each.
package table

import (
	"encoding/csv"
	"regexp"
	"strings"
)

// A Table is a grid of text that is read on demand, so it may be large.
type Table struct {
	Header []string
	Rows   int
	Cell   func(row, column int) string
}

// Of returns the table with these rows, each as long as the header.
func Of(header []string, rows [][]string) Table {
	return Table{header, len(rows), func(row, column int) string { return rows[row][column] }}
}

// each calls f with the header and then with each row, mapped by escape.
func (t Table) each(escape func(string) string, f func(row int, cells []string)) {
	cells := make([]string, len(t.Header))
	for row := -1; row < t.Rows; row++ {
		for column, text := range t.Header {
			if row >= 0 {
				text = t.Cell(row, column)
			}
			cells[column] = escape(text)
		}
		f(row, cells)
	}
}

// CSV returns the table as comma-separated values.
func (t Table) CSV() string { return t.separated(',') }

// TSV returns the table with tabs between its columns, which spreadsheets paste
// as cells.
func (t Table) TSV() string { return t.separated('\t') }

func (t Table) separated(comma rune) string {
	var b strings.Builder
	w := csv.NewWriter(&b)
	w.Comma = comma
	t.each(inert, func(_ int, cells []string) { _ = w.Write(cells) }) // a Builder cannot fail
	w.Flush()
	return b.String()
}

var number = regexp.MustCompile(`^[-+]?\d+(\.\d+)?([eE][-+]?\d+)?$`)

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
func inert(text string) string {
	if start := strings.TrimSpace(text); start != "" && strings.ContainsRune("=+-@", rune(start[0])) && !number.MatchString(text) {
		return "'" + text
	}
	return text
}

// LaTeX returns the table as a tabular environment that needs no package.
func (t Table) LaTeX() string {
	var b strings.Builder
	b.WriteString(`\begin{tabular}{l` + strings.Repeat("r", max(len(t.Header)-1, 0)) + "}\n")
	t.each(TeX, func(row int, cells []string) {
		b.WriteString("  " + strings.Join(cells, " & ") + ` \\` + "\n")
		if row < 0 {
			b.WriteString(`  \hline` + "\n")
		}
	})
	return b.String() + `\end{tabular}` + "\n"
}
