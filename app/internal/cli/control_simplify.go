package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	checks "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

type simplifyReport struct {
	Steps     []simplifyStep    `json:"steps"`
	Summary   words.Text        `json:"summary"`
	Equations []string          `json:"equations"`
	Same      controllerVerdict `json:"same"`
	Files     []string          `json:"files"`
}

type simplifyStep struct {
	Label     words.Text `json:"label"`
	Reason    words.Text `json:"reason"`
	Equations []string   `json:"equations"`
}

func simplifyCommand() *cobra.Command {
	var out string
	c := netCommand(lang.T("simplify FILE -o OUT"), lang.T("Remove a controller's implicit places, and merge those that its inputs tell apart"), func(ctx context.Context, j *job) error {
		c, err := control.Compile(j.net)
		if err != nil {
			return err
		}
		r := simplifyReport{Steps: []simplifyStep{}, Equations: []string{}, Files: []string{}}
		steps, whole, err := checks.Simplify(ctx, c, j.budget)
		if err != nil {
			whole.Reason, whole.Same.Reason = words.Say("Nothing was simplified."), words.Sentence(analysis.Stopped(err))
		}
		for _, step := range steps {
			r.Steps = append(r.Steps, simplifyStep{step.Label, step.Reason, append([]string{}, step.Equations...)})
		}
		r.Summary, r.Equations, r.Same = whole.Reason, append(r.Equations, whole.Equations...), newControllerVerdict(c, whole.Same)
		if out != "" && whole.Same.Answer == analysis.Yes {
			if err := writeNet(out, whole.Result.Net.Drawn); err != nil {
				return err
			}
			r.Files = []string{out}
		} else if out != "" {
			j.warn(words.Say("%s was not written.", out))
		}
		return j.emit(r)
	})
	c.Flags().StringVarP(&out, "output", "o", "", lang.T("write the simplified net to this `FILE`, if it is shown to react like the original"))
	return c
}

func (r simplifyReport) print(w io.Writer) {
	for _, step := range r.Steps {
		fmt.Fprintf(w, "%s\t%s\n", lang.Show(step.Label), lang.Show(step.Reason))
	}
	printLines(w, r.Summary)
	for _, equation := range r.Equations {
		fmt.Fprintln(w, " ", equation)
	}
	printLines(w, r.Same.Reason)
	if len(r.Files) > 0 {
		filesReport{r.Files}.print(w)
	}
}
