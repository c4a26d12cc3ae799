package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/consistency"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
)

type repairFlags struct {
	output string
	choice int
	list   bool
}

func repairCommand() *cobra.Command {
	var f repairFlags
	c := netCommand(lang.T("repair FILE -o OUT"), lang.T("Make a net consistent, by one new transition or by changing the arcs of one node"), f.run)
	c.Flags().StringVarP(&f.output, "output", "o", "", lang.T("`file` to write"))
	c.Flags().IntVar(&f.choice, "choice", 1, lang.T("which of the listed repairs to make; the first is the simplest"))
	c.Flags().BoolVar(&f.list, "list", false, lang.T("list the repairs, and write nothing"))
	needOneOf(c, "output", "list")
	allowOneOf(c, "output", "list")
	return c
}

type repairReport struct {
	Consistent verdict          `json:"consistent"` // before the repair
	Repairs    []proposedRepair `json:"repairs"`
	Applied    *int             `json:"applied"` // counted from 1
	Files      []string         `json:"files"`
}

type proposedRepair struct {
	Kind    string     `json:"kind"`
	Node    string     `json:"node"`
	Summary words.Text `json:"summary"`
}

func (f *repairFlags) run(ctx context.Context, j *job) error {
	result := consistency.Check(ctx, j.net, j.budget)
	repairs := consistency.Repairs(ctx, j.net, result, j.budget)
	r := repairReport{Consistent: newVerdict(j.net, result.Verdict), Repairs: []proposedRepair{}, Files: []string{}}
	for _, repair := range repairs {
		r.Repairs = append(r.Repairs, proposedRepair{repair.Kind(), repair.Node.Name, repair.Summary})
	}
	if f.list || result.Answer == analysis.Unknown {
		return j.emit(r)
	}
	drawn := j.net.Drawn
	if result.Answer == analysis.No {
		if len(repairs) == 0 {
			return words.Errorf("no repair was found whose weights are at most 10^18")
		}
		if f.choice < 1 || f.choice > len(repairs) {
			return usageError("--choice must be from 1 to %d for this net", len(repairs))
		}
		var err error
		if drawn, err = drawn.Edit(repairs[f.choice-1].Apply); err != nil {
			return err
		}
		r.Applied = &f.choice
	}
	if err := writeNet(f.output, drawn); err != nil {
		return err
	}
	r.Files = append(r.Files, f.output)
	return j.emit(r)
}

func (r repairReport) print(w io.Writer) {
	r.Consistent.row(w, words.Say("consistent"))
	for i, repair := range r.Repairs {
		fmt.Fprintf(w, "%s\t%s\t%s\n", lang.T("repair %d", i+1), repair.Kind, lang.Show(repair.Summary))
	}
	switch {
	case r.Applied != nil:
		lang.Fprintf(w, "Wrote %s with repair %d.\n", r.Files[0], *r.Applied)
	case len(r.Files) > 0:
		lang.Fprintf(w, "Wrote %s unchanged.\n", r.Files[0])
	default:
		fmt.Fprintln(w, lang.T("Wrote nothing."))
	}
}
