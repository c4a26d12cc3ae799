package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	retime "github.com/jeton/jeton/analysis/timing/convert"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
)

var retimeForms = map[string]retime.Form{"delays": retime.Delays, "durations": retime.Durations, "intervals": retime.Intervals}

type retimeReport struct {
	filesReport
	Added   []string   `json:"added"`
	Summary words.Text `json:"summary"`
	Caveat  words.Text `json:"caveat,omitzero"`
}

func retimeCommand() *cobra.Command {
	var to, out string
	c := netCommand(lang.T("retime FILE --to FORM -o OUT"), lang.T("Rewrite fixed times as delays, durations or intervals"), func(ctx context.Context, j *job) error {
		form, ok := retimeForms[to]
		if !ok {
			return usageError("--to is delays, durations or intervals, not %q", to)
		}
		if out == "" {
			return usageError("-o must name the file to write")
		}
		result, err := retime.To(ctx, j.net, form, j.budget)
		if err != nil {
			return err
		}
		if err := writeNet(out, result.Net); err != nil {
			return err
		}
		r := retimeReport{filesReport{[]string{out}}, []string{}, result.Keeps, result.Caveat}
		for _, id := range result.Added {
			node, _ := result.Net.Node(id)
			r.Added = append(r.Added, node.Name)
		}
		return j.emit(r)
	})
	c.Flags().StringVar(&to, "to", "", lang.T("delays, durations or intervals"))
	c.Flags().StringVarP(&out, "output", "o", "", lang.T("the file to write"))
	return c
}

func (r retimeReport) print(w io.Writer) {
	r.filesReport.print(w)
	printLines(w, r.Caveat, r.Summary)
}
