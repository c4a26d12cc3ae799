package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
)

// A report is the result of a command: a struct whose fields are the JSON
// object, and which can also speak to a person.
type report interface {
	// print writes lines in which tabs separate columns.
	print(w io.Writer)
}

// remarks are the keys that may follow those of any report.
type remarks struct {
	Caveat   words.Text   `json:"caveat,omitzero"`
	Warnings []words.Text `json:"warnings,omitempty"`
}

// emit writes the report in the form that the user asked for, with the caveat and the warnings.
func (j *job) emit(r report) error {
	if !j.json {
		w := tabwriter.NewWriter(j.stdout, 0, 0, 2, ' ', 0)
		r.print(w)
		printNotes(w, j.caveat)
		printNotes(w, j.warnings...)
		return w.Flush()
	}
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(r); err != nil {
		return err
	}
	if !j.caveat.Empty() || len(j.warnings) > 0 {
		// The two objects become one: "}\n{" gives way to a comma.
		seam := b.Len() - len("}\n")
		b.Truncate(seam)
		if err := encoder.Encode(remarks{j.caveat, j.warnings}); err != nil {
			return err
		}
		b.Bytes()[seam] = ','
	}
	var indented bytes.Buffer
	if err := json.Indent(&indented, b.Bytes(), "", "  "); err != nil {
		return err
	}
	_, err := indented.WriteTo(j.stdout)
	return err
}

// A textReport is a file as it is.
type textReport struct {
	Text string `json:"text"`
}

func (r textReport) print(w io.Writer) { fmt.Fprint(w, r.Text) }

// emitText keeps the text out of the columns, which would change its tabs.
func (j *job) emitText(text string) error {
	if j.json {
		return j.emit(textReport{text})
	}
	if _, err := io.WriteString(j.stdout, text); err != nil {
		return failure{statusBadInput, err}
	}
	return nil
}

// printLines gives a line to each text that is not empty.
func printLines(w io.Writer, texts ...words.Text) {
	for _, text := range texts {
		if !text.Empty() {
			fmt.Fprintln(w, lang.Show(text))
		}
	}
}

// printNotes is [printLines] with "Note:" before each.
func printNotes(w io.Writer, notes ...words.Text) {
	for _, note := range notes {
		if !note.Empty() {
			fmt.Fprintln(w, lang.T("Note:"), lang.Show(note))
		}
	}
}

// shownAtMost is the length at which a list for a person is cut.
const shownAtMost = 30

// listLines returns the indented lines of a list with so many entries.
func listLines(count int, line func(int) string) (lines []string) {
	for i := range min(count, shownAtMost) {
		lines = append(lines, "  "+line(i))
	}
	if count > shownAtMost {
		lines = append(lines, "  "+lang.T("and %s more, which --json lists", words.Number(count-shownAtMost)))
	}
	return lines
}
