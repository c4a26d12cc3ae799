package cli

import (
	"io"
	"math/big"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A verdict is an [analysis.Verdict] in the user's names.
type verdict struct {
	Answer      words.Phrase `json:"answer"`
	Method      words.Text   `json:"method"`
	Reason      words.Text   `json:"reason"`
	Witness     []string     `json:"witness"`
	Loop        []string     `json:"loop,omitempty"`
	Places      []string     `json:"places,omitempty"`
	Transitions []string     `json:"transitions,omitempty"`

	PlaceVector      vector `json:"place_vector,omitempty"`
	TransitionVector vector `json:"transition_vector,omitempty"`
}

func newVerdict(n *flat.Net, v analysis.Verdict) verdict {
	return verdict{
		v.Answer.Phrase(), words.Say(v.Method), v.Reason,
		n.TransitionNames(v.Witness), n.TransitionNames(v.Loop), n.PlaceNames(v.Places), n.TransitionNames(v.Transitions),
		newVector(v.PlaceVector, n.PlaceNames), newVector(v.TransitionVector, n.TransitionNames),
	}
}

// row prints the verdict on a property as one line of three columns.
func (v verdict) row(w io.Writer, property words.Text) {
	lang.Fprintf(w, "%s\t%s\t%s\n", property, v.Answer, v.Reason)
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
