package invariants

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// bases holds a basis of the flows of each side.
type bases [2][]analysis.Vector

func (p *invariants) addBases() {
	s, kinds := p.Add(basesHeading), []kind{{linear.Places, "P-flows", "P-flow", "p-flows"}, {linear.Transitions, "T-flows", "T-flow", "t-flows"}}
	section.Follow(s, section.Subject[bases]{
		Work: func(ctx context.Context, r desk.Run[bases]) (b bases, err error) {
			for _, k := range kinds {
				if b[k.side], err = linear.Flows(ctx, r.Net, k.side, r.Budget); err != nil {
					break
				}
			}
			return b, err
		},
		Summary: func(n *flat.Net, b bases) string {
			return lang.T("C has rank %d, which leaves %s and %s. Every invariant is a sum of whole multiples of these.",
				len(n.Places)-len(b[linear.Places]), words.Count(len(b[linear.Places]), "P-flow"), words.Count(len(b[linear.Transitions]), "T-flow"))
		},
		Show: func(n *flat.Net, b bases) (parts []fyne.CanvasObject) {
			for _, k := range kinds {
				if len(b[k.side]) > 0 {
					list := p.equations(s, n, k, b[k.side], func(analysis.Vector) fyne.CanvasObject { return nil })
					slices.Reverse(list) // the caption heads it
					parts = append(parts, list...)
				}
			}
			return parts
		},
	})
}
