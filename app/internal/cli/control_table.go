package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	checks "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

var tableKinds = []string{"states", "outputs", "receptivity", "reactions"}

type tableReport struct {
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
}

func (r tableReport) print(w io.Writer) {
	for _, row := range append([][]string{r.Header}, r.Rows...) {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
}

func tableCommand() *cobra.Command {
	var kind, out string
	c := netCommand(lang.T("table FILE"), lang.T("Print a controller's table of states, outputs, receptivity or reactions"), func(ctx context.Context, j *job) error {
		write := table.Table.CSV
		if !slices.Contains(tableKinds, kind) {
			return usageError("--of is states, outputs, receptivity or reactions, not %q", kind)
		} else if lower := strings.ToLower(out); strings.HasSuffix(lower, ".tex") {
			write = table.Table.LaTeX
		} else if out != "" && !strings.HasSuffix(lower, ".csv") {
			return usageError("a table is written to a .csv or .tex file, not %s", out)
		}
		c, err := control.Compile(j.net)
		if err != nil {
			return err
		}
		g := checks.Check(ctx, c, j.budget).Graph
		t := map[string]checks.Table{"outputs": g.OutputTable(), "receptivity": g.ReceptivityTable(), "reactions": g.ReactionTable()}[kind]
		if !g.Complete {
			j.warn(words.Say("Not all stable markings are known, so the table is incomplete."))
		}
		if kind == "states" {
			if t, err = g.StateTable(); err != nil && g.Complete {
				return err
			}
		}
		if out != "" {
			if err := writeFile(out, []byte(write(table.Table(t)))); err != nil {
				return err
			}
			return j.emit(filesReport{[]string{out}})
		}
		r := tableReport{[]string{}, make([][]string, t.Rows)}
		for _, heading := range t.Header {
			r.Header = append(r.Header, lang.Show(heading))
		}
		for row := range r.Rows {
			for column := range t.Header {
				r.Rows[row] = append(r.Rows[row], lang.Show(t.Cell(row, column)))
			}
		}
		return j.emit(r)
	})
	c.Flags().StringVar(&kind, "of", "states", lang.T("which table: states, outputs, receptivity or reactions"))
	c.Flags().StringVarP(&out, "output", "o", "", lang.T("write the table to this .csv or .tex `FILE`"))
	return c
}
