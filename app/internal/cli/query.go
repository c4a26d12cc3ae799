package cli

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

func queryCommand() *cobra.Command {
	var required bool
	c := netCommand(lang.T("query FILE FORMULA"), lang.T("Decide a CTL formula, such as 'AG EF initial'"),
		func(ctx context.Context, j *job) error { return queryNet(ctx, j, required) })
	c.Flags().BoolVar(&required, "require", false, lang.T("exit with status 3 unless the formula is shown to hold"))
	return c
}

type queryReport struct {
	Label   string `json:"label,omitempty"`
	Formula string `json:"formula"`
	verdict
}

func queryNet(ctx context.Context, j *job, required bool) error {
	formula, err := expr.ParseFormula(j.args[0])
	if syntax, ok := errors.AsType[*expr.Error](err); ok {
		return words.Errorf("in the formula, at column %d: %w", syntax.Column, err)
	} else if err != nil {
		return words.Errorf("in the formula: %w", err)
	}
	v, err := j.engine.Query(ctx, j.net, formula, j.budget)
	if err != nil {
		return words.Errorf("in the formula: %w", err)
	}
	r := queryReport{Formula: formula.String(), verdict: newVerdict(j.net, v)}
	if err := j.emit(r); err != nil || !required || v.Answer == analysis.Yes {
		return err
	}
	return j.unmet([]string{r.Formula})
}

func (r queryReport) print(w io.Writer) {
	lang.Fprintf(w, "%s\t%s\n", r.Answer, r.Reason)
	if len(r.Witness) > 0 {
		lang.Fprintf(w, "fire\t%s\n", strings.Join(r.Witness, ", "))
	}
	if len(r.Loop) > 0 {
		lang.Fprintf(w, "repeat\t%s\n", strings.Join(r.Loop, ", "))
	}
}
