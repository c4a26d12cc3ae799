package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis/colored"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func colorsCommand() *cobra.Command {
	return drawnCommand(lang.T("colors FILE"), lang.T("List the invariants of a colored net in its own terms"), listColors)
}

type colorsReport struct {
	Unfolding   *coloredInvariants  `json:"unfolding"`
	Projections []coloredInvariants `json:"projections"`
}

type coloredInvariants struct {
	Set      string     `json:"set,omitempty"`
	P        [][]string `json:"p_semiflows"`
	T        [][]string `json:"t_semiflows"`
	Complete bool       `json:"complete"`
}

func listColors(ctx context.Context, j *job) error {
	s, err := color.Compile(j.drawn)
	if err != nil {
		return err
	}
	invariants := func(set string, n *flat.Net) coloredInvariants {
		r := coloredInvariants{set, [][]string{}, [][]string{}, true}
		for side, groups := range map[linear.Side]*[][]string{linear.Places: &r.P, linear.Transitions: &r.T} {
			family := linear.Semiflows(ctx, n, side, 0, j.budget)
			r.Complete = r.Complete && family.Complete
			for _, g := range colored.Grouped(j.drawn, n, side, family.Semiflows) {
				*groups = append(*groups, g.Invariants)
			}
		}
		return r
	}
	r := colorsReport{Projections: []coloredInvariants{}}
	projections, err := colored.Projections(ctx, s)
	if err != nil {
		j.warn(words.Say("There is no underlying net: %s.", err))
	}
	for _, p := range projections {
		r.Projections = append(r.Projections, invariants(p.Set, p.Net))
	}
	if n, err := expand.Flat(ctx, j.drawn); err != nil {
		j.warn(words.Sentence(words.Of(err)))
	} else if r.Unfolding = new(invariants("", n)); n.Pruned {
		j.warn(words.Say(expand.PrunedNote))
	}
	return j.emit(r)
}

func (r colorsReport) print(w io.Writer) {
	for _, p := range r.Projections {
		if p.Set == "" {
			p.print(w, lang.T("Counting tokens"))
		} else {
			p.print(w, lang.T("Counting colors of %s", p.Set))
		}
	}
	if r.Unfolding != nil {
		r.Unfolding.print(w, lang.T("Color by color"))
	}
}

func (r coloredInvariants) print(w io.Writer, heading string) {
	if !r.Complete {
		heading = lang.T("%s (there may be more)", heading)
	}
	if fmt.Fprintln(w, heading); len(r.P)+len(r.T) == 0 {
		fmt.Fprintln(w, " ", lang.T("no invariant"))
	}
	for i, groups := range [][][]string{r.P, r.T} {
		for _, texts := range groups {
			if fmt.Fprintf(w, "  %c  %s", "PT"[i], texts[0]); len(texts) > 1 {
				fmt.Fprint(w, ", ", lang.T("and %d more on these nodes", len(texts)-1))
			}
			fmt.Fprintln(w)
		}
	}
}
