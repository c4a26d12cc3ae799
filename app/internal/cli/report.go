package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"text/tabwriter"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A report is the result of a command: a struct whose fields are the JSON
// object, and which can also speak to a person.
type report interface {
	// print writes lines in which tabs separate columns.
	print(w io.Writer)
}

// emit writes the report in the form that the user asked for, with the warnings
// on how the file was read.
func (j *job) emit(r report) error {
	if !j.json {
		w := tabwriter.NewWriter(j.stdout, 0, 0, 2, ' ', 0)
		r.print(w)
		printNotes(w, words.Names(j.warnings...)...)
		return w.Flush()
	}
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(r); err != nil {
		return err
	}
	if len(j.warnings) > 0 {
		b.Truncate(b.Len() - len("}\n"))
		b.WriteString(`,"warnings":`)
		if err := encoder.Encode(j.warnings); err != nil {
			return err
		}
		b.WriteString("}\n")
	}
	var indented bytes.Buffer
	if err := json.Indent(&indented, b.Bytes(), "", "  "); err != nil {
		return err
	}
	_, err := indented.WriteTo(j.stdout)
	return err
}

// A verdict is an [analysis.Verdict] in the user's names.
type verdict struct {
	Answer      words.Phrase `json:"answer"`
	Method      string       `json:"method"`
	Reason      string       `json:"reason"`
	Witness     []string     `json:"witness"`
	Loop        []string     `json:"loop,omitempty"`
	Places      []string     `json:"places,omitempty"`
	Transitions []string     `json:"transitions,omitempty"`

	PlaceVector      vector `json:"place_vector,omitempty"`
	TransitionVector vector `json:"transition_vector,omitempty"`
}

func newVerdict(n *flat.Net, v analysis.Verdict) verdict {
	return verdict{
		v.Answer.Phrase(), lang.T(v.Method), lang.Show(v.Reason),
		n.TransitionNames(v.Witness), n.TransitionNames(v.Loop), n.PlaceNames(v.Places), n.TransitionNames(v.Transitions),
		newVector(v.PlaceVector, n.PlaceNames), newVector(v.TransitionVector, n.TransitionNames),
	}
}

// row prints the verdict on a property as one line of three columns.
func (v verdict) row(w io.Writer, property string) {
	fmt.Fprintf(w, "%s\t%s\t%s\n", property, lang.T(v.Answer), v.Reason)
}

// A vector maps names to whole numbers, and leaves zeros out.
type vector map[string]*big.Int

// newVector takes the PlaceNames or the TransitionNames of a flat net.
func newVector(v analysis.Vector, names func([]int) []string) vector {
	result := make(vector, len(v))
	for i, name := range names(v.Support()) {
		result[name] = v[i].Value
	}
	return result
}
