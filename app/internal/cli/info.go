package cli

import (
	"context"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/words"
)

func infoCommand() *cobra.Command {
	return drawnCommand(lang.T("info FILE"), lang.T("Count the places, transitions, arcs and tokens of a net"), info)
}

type infoReport struct {
	Name        string   `json:"name"`
	Places      int      `json:"places"`
	Transitions int      `json:"transitions"`
	Arcs        int      `json:"arcs"`
	Tokens      *big.Int `json:"tokens"`
}

func info(_ context.Context, j *job) error {
	n, _, err := j.drawn.Flatten()
	if err != nil {
		return err
	}
	r := infoReport{Name: n.Name(), Tokens: new(big.Int)}
	r.Places, r.Transitions, r.Arcs = n.Size()
	for p := range model.All[model.Place](n) {
		r.Tokens.Add(r.Tokens, big.NewInt(n.Count(p.Tokens, 0)))
	}
	if n.Colored() {
		if system, err := color.Compile(n); err == nil {
			r.Tokens = system.Tokens()
		} else {
			r.Tokens = nil
			j.warn(words.Sentence(words.Of(err)))
		}
	}
	return j.emit(r)
}

func (r infoReport) print(w io.Writer) {
	if r.Name != "" {
		lang.Fprintf(w, "name\t%s\n", r.Name)
	}
	lang.Fprintf(w, "places\t%d\ntransitions\t%d\narcs\t%d\n", r.Places, r.Transitions, r.Arcs)
	if r.Tokens != nil {
		lang.Fprintf(w, "tokens\t%s\n", r.Tokens)
	}
}
