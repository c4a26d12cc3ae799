package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis/timing"
	retime "github.com/jeton/jeton/analysis/timing/convert"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
)

func timingCommands() []*cobra.Command {
	return []*cobra.Command{classesCommand(), steadyCommand(), retimeCommand()}
}

// isFault reports whether err says that the net itself is wrong. That is bad
// input, while any other error of a timing method only leaves figures unknown.
func isFault(err error) bool {
	o, ok := errors.AsType[*timing.Obstacle](err)
	return ok && o.Kind == timing.Fault
}

// tokenCounts maps the marked places to their tokens.
func tokenCounts(n *flat.Net, m flat.Marking) map[string]int64 {
	counts := map[string]int64{}
	for p, k := range m {
		if k > 0 {
			counts[n.Places[p].Name] = k
		}
	}
	return counts
}

type retimeReport struct {
	filesReport
	Added  []string `json:"added"`
	Keeps  string   `json:"keeps"`
	Caveat string   `json:"caveat,omitempty"`
}

func retimeCommand() *cobra.Command {
	var to, out string
	c := netCommand(lang.T("retime FILE --to FORM -o OUT"), lang.T("Rewrite fixed times as delays, durations or intervals"), func(ctx context.Context, j *job) error {
		form, ok := map[string]retime.Form{"delays": retime.Delays, "durations": retime.Durations, "intervals": retime.Intervals}[to]
		if !ok {
			return usageError("--to is delays, durations or intervals, not %q", to)
		}
		if out == "" {
			return usageError("%s must name the file to write", "-o")
		}
		result, err := retime.To(ctx, j.net, form, j.budget)
		if err != nil {
			return err
		}
		if err := writeNet(out, result.Net); err != nil {
			return err
		}
		r := retimeReport{filesReport{[]string{out}}, []string{}, lang.Show(result.Keeps), lang.Show(result.Caveat)}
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
	if fmt.Fprintln(w, r.Keeps); r.Caveat != "" {
		fmt.Fprintln(w, r.Caveat)
	}
}
