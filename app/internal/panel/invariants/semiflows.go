package invariants

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A kind of invariants has a caption for its list, and a header and a file name for its table.
type kind struct {
	side            linear.Side
	caption, header words.Phrase
	file            string
}

var (
	placeSemiflows      = kind{linear.Places, "Each sum of tokens is constant.", "P-semiflow", "p-semiflows"}
	transitionSemiflows = kind{linear.Transitions, "These firings change nothing.", "T-semiflow", "t-semiflows"}
)

func (p *invariants) addSemiflows(heading words.Phrase, k kind) {
	s, trial, side := p.Add(heading), newTrial(p.sheet), k.side
	section.Follow(s, section.Subject[linear.Family]{
		Work: func(ctx context.Context, r desk.Run[linear.Family]) (linear.Family, error) {
			return linear.Semiflows(ctx, r.Net, side, 0, r.Budget), nil
		},
		Summary: func(_ *flat.Net, f linear.Family) string { return lang.Show(f.Summary) },
		Show: func(n *flat.Net, f linear.Family) (parts []fyne.CanvasObject) {
			if len(f.Semiflows) > 0 {
				parts = p.equations(s, n, k, f.Semiflows, func(x analysis.Vector) fyne.CanvasObject {
					if side == linear.Transitions {
						return trial.of(x)
					}
					return nil
				})
			}
			if len(f.Uncovered) > 0 {
				parts = append(parts, p.uncovered(s, n, side, f.Uncovered))
			}
			return parts
		},
	})
	s.SetUnfolded(true)
}

// equations lists invariants. Selecting one shows its weights on the canvas, and
// unfolds its details.
func (p *invariants) equations(s *section.Section, n *flat.Net, k kind, list []analysis.Vector,
	details func(analysis.Vector) fyne.CanvasObject) []fyne.CanvasObject {
	side := k.side
	equation := func(i int) string { return side.Equation(n, list[i]) }
	return []fyne.CanvasObject{
		s.Rows(n, len(list), func(i int) fyne.CanvasObject { return kit.Paragraph(brief(n, side, list[i]), kit.Body) }, func(i int) fyne.CanvasObject {
			if side == linear.Places {
				p.sheet.LightEvidence(scene.Accent, analysis.Evidence{PlaceVector: list[i]})
			} else {
				p.sheet.LightEvidence(scene.Accent, analysis.Evidence{TransitionVector: list[i]})
			}
			return details(list[i])
		}),
		s.Caption(lang.T(k.caption), k.file, section.Lines(k.header, len(list), equation)),
	}
}

// brief spells an invariant in a few lines. It leaves out whole terms of a long one,
// and keeps its constant.
func brief(n *flat.Net, side linear.Side, v analysis.Vector) string {
	const room = 100
	whole, kept, length := side.Equation(n, v), 0, 0
	for _, name := range side.Names(n, v.Support()) {
		if length += len(name) + len(" + M()"); length > room && kept > 0 {
			break
		}
		kept++
	}
	if kept >= len(v)-1 {
		return whole
	}
	start, constant := side.Equation(n, v[:kept]), ""
	if side == linear.Places {
		start, constant = start[:strings.LastIndex(start, " = ")], whole[strings.LastIndex(whole, " = "):]
	}
	return lang.T("%s … (%s)%s", start, words.Count(len(v)-kept, "more term"), constant)
}

func (p *invariants) uncovered(s *section.Section, n *flat.Net, side linear.Side, nodes []int) fyne.CanvasObject {
	text := section.Text(lang.T("Not covered: %s", words.List(side.Names(n, nodes))))
	return s.Row(n, kit.TopRow(6, kit.NewIcon("warning", scene.Warn, 16), kit.Stretch(text)), func() fyne.CanvasObject {
		if side == linear.Places {
			p.sheet.LightNodes(scene.Warn, nodes, nil)
			return section.Remark(lang.T("These places are in no P-semiflow."))
		}
		p.sheet.LightNodes(scene.Warn, nil, nodes)
		return section.Remark(lang.T("No sequence with one of these returns to where it began."))
	})
}
