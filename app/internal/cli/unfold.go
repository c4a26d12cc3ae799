package cli

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/redraw"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/words"
)

func unfoldCommand() *cobra.Command {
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
			j.warn(words.Say("%s, so nothing was written.", analysis.Stopped(err)))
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
	return c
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
