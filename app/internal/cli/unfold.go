package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/redraw"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/words"
)

func unfoldCommands() []*cobra.Command {
	var out string
	var prune bool
	c := drawnCommand(lang.T("unfold FILE -o OUT"), lang.T("Write the plain net that a colored net stands for"), func(ctx context.Context, j *job) error {
		if out == "" {
			return usageError("unfold needs %s", "-o OUT")
		}
		n, err := expand.Unfold(ctx, j.drawn, expand.Options{Prune: prune, Layout: true})
		switch size := (*expand.SizeError)(nil); {
		case errors.As(err, &size) && !prune:
			return words.Errorf("%w; --prune leaves out what can never occur", err)
		case err != nil && ctx.Err() != nil:
			j.warnings = append(j.warnings, lang.T("%s, so nothing was written.", analysis.Stopped(err)))
			return j.emit(unfoldReport{Files: []string{}})
		case err != nil:
			return err
		}
		plain := n.Drawn
		if j.drawn.Colored() {
			plain = redraw.Unfolding(ctx, j.drawn, n)
		}
		if err := writeNet(out, plain); err != nil {
			return err
		}
		return j.emit(newUnfoldReport(out, plain, n.Pruned))
	})
	c.Flags().StringVarP(&out, "output", "o", "", lang.T("the `file` to write, in the format that its extension stands for"))
	c.Flags().BoolVar(&prune, "prune", false, lang.T("leave out bindings that can never fire and colors that never occur"))
	return []*cobra.Command{c, foldCommand(), drawnCommand(lang.T("colors FILE"), lang.T("List the invariants of a colored net in its own terms"), listColors)}
}

type unfoldReport struct {
	Files       []string `json:"files"`
	Places      *int     `json:"places"`
	Transitions *int     `json:"transitions"`
	Arcs        *int     `json:"arcs"`
	Pruned      bool     `json:"pruned"`
}

func newUnfoldReport(path string, n *model.Net, pruned bool) unfoldReport {
	places, transitions, arcs := n.Size()
	return unfoldReport{[]string{path}, &places, &transitions, &arcs, pruned}
}

func (r unfoldReport) print(w io.Writer) {
	if len(r.Files) > 0 {
		lang.Fprintf(w, "Wrote %s: %s, %s and %s.\n", r.Files[0], words.Count(*r.Places, "place"), words.Count(*r.Transitions, "transition"), words.Count(*r.Arcs, "arc"))
	}
}

// unknownKeys lists the figures and the verdicts of the commands that can answer
// "unknown" for a net that does not unfold.
var unknownKeys = map[string]struct{ figures, verdicts string }{
	"states":     {"states edges max_place max_marking", "bounded"},
	"check":      {"states edges max_place max_marking bounds", "bounded safe deadlock_free quasi_live live reversible home_state persistent"},
	"query":      {},
	"cover":      {"minimal_set", ""},
	"invariants": {"rank p_semiflows t_semiflows p_flows t_flows", ""},
	"structure":  {"classes siphons traps consistent_transitions", "consistent conservative structurally_bounded"},
	"classes":    {"classes edges", ""},
	"steady":     {"tangible mean_tokens throughput", ""},
	"simulate":   {"mean_tokens throughput half_width", ""},
}

// notUnfolded answers for a command whose net did not unfold. A limit gives unknown,
// where the command can say so; anything else is bad input.
func (j *job) notUnfolded(c *cobra.Command, err error) error {
	var size *expand.SizeError
	var infinite *expand.InfiniteError
	reason := lang.Sentence(err)
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) || errors.Is(err, analysis.ErrMemory) {
		reason = lang.T("%s while the net was being unfolded.", analysis.Stopped(err))
	} else if !errors.As(err, &size) && !errors.As(err, &infinite) {
		return err
	}
	keys, ok := unknownKeys[c.Name()]
	if !ok {
		return errors.New(reason)
	}
	r := unknownReport{verdict{Answer: "unknown", Method: "unfolding", Reason: reason, Witness: []string{}}, strings.Fields(keys.figures), strings.Fields(keys.verdicts)}
	if err := j.emit(r); err != nil || !c.Flags().Changed("require") {
		return err
	}
	return failure{statusUnmet, words.Errorf("%s: the required properties were not shown to hold", j.path)}
}

type unknownReport struct {
	verdict           verdict
	figures, verdicts []string
}

func (r unknownReport) MarshalJSON() ([]byte, error) {
	one, err := json.Marshal(r.verdict)
	if len(r.figures) == 0 || err != nil {
		return one, err
	}
	stopped, err := json.Marshal(r.verdict.Reason)
	if err != nil {
		return nil, err
	}
	object := map[string]json.RawMessage{"stopped": stopped}
	for _, key := range r.figures {
		object[key] = nil
	}
	for _, key := range r.verdicts {
		object[key] = one
	}
	return json.Marshal(object)
}

func (r unknownReport) print(w io.Writer) { fmt.Fprintf(w, "unknown\t%s\n", r.verdict.Reason) }
