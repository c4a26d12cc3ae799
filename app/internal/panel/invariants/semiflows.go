package invariants

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/drawer"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

var letters = map[linear.Side]string{linear.Places: "P", linear.Transitions: "T"}

func (p *invariants) addSemiflows(heading string, side linear.Side) {
	s, trial := p.Add(heading), newTrial(p.sheet)
	caption := lang.T("Each sum of tokens stays the same.")
	if side == linear.Transitions {
		caption = lang.T("Each set of firings changes nothing.")
	}
	section.Follow(s, section.Subject[linear.Family]{
		Work: func(ctx context.Context, r desk.Run[linear.Family]) (linear.Family, error) {
			return linear.Semiflows(ctx, r.Net, side, 0, r.Budget), nil
		},
		Summary: func(_ *flat.Net, f linear.Family) string { return f.Summary },
		Show: func(n *flat.Net, f linear.Family) (parts []fyne.CanvasObject) {
			if len(f.Semiflows) > 0 {
				parts = p.equations(s, n, side, "semiflow", caption, f.Semiflows, func(x analysis.Vector) fyne.CanvasObject {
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
func (p *invariants) equations(s *section.Section, n *flat.Net, side linear.Side, kind, caption string, list []analysis.Vector,
	details func(analysis.Vector) fyne.CanvasObject) []fyne.CanvasObject {
	kind = letters[side] + "-" + kind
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
		s.Caption(caption, strings.ToLower(kind)+"s", section.Lines(kind, len(list), equation)),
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

// A trial looks for a way to fire the selected T-semiflow.
type trial struct {
	sheet  *desk.Sheet
	task   *desk.Task[analysis.Verdict]
	answer *fyne.Container
}

func newTrial(s *desk.Sheet) *trial {
	t := &trial{sheet: s, answer: kit.Column(0)}
	t.task = desk.NewTask[analysis.Verdict](s, nil, t.show)
	return t
}

// of starts the search, and returns where its answer will appear.
func (t *trial) of(semiflow analysis.Vector) fyne.CanvasObject {
	t.answer = kit.Column(4, section.Remark(lang.T("Looking for a way to fire it…")))
	t.task.SetWork(func(ctx context.Context, r desk.Run[analysis.Verdict]) (analysis.Verdict, error) {
		return linear.Realize(ctx, r.Net.Underlying(), semiflow, r.Budget), nil
	})
	return t.answer
}

func (t *trial) show() {
	if err := t.task.Status().Err; err != nil {
		kit.Fill(t.answer, section.Remark(lang.Show(words.Sentence(words.Of(err)))))
	}
	if !t.task.Fresh() {
		return
	}
	f := panel.Find(t.task.Result, "Can fire", "Can never fire")
	icon, ink := f.Sign()
	parts := []fyne.CanvasObject{kit.Row(6, kit.NewIcon(icon, ink, 16), kit.Label(f.Title, kit.Heading)), section.Remark(lang.Show(f.Reason))}
	if f.Answer == analysis.Yes {
		parts = append(parts, kit.Pad(0, 3, kit.Flow(0, kit.NewButton(kit.Primary, lang.T("Replay"), "", func() {
			drawer.Replay(t.sheet, lang.T("Firing the T-semiflow"), f.Evidence)
		}))))
	}
	kit.Fill(t.answer, parts...)
}

// bases holds a basis of the flows of each side.
type bases [2][]analysis.Vector

func (p *invariants) addBases() {
	s, sides := p.Add(basesHeading), []linear.Side{linear.Places, linear.Transitions}
	section.Follow(s, section.Subject[bases]{
		Work: func(ctx context.Context, r desk.Run[bases]) (b bases, err error) {
			for _, side := range sides {
				if b[side], err = linear.Flows(ctx, r.Net, side, r.Budget); err != nil {
					break
				}
			}
			return b, err
		},
		Summary: func(n *flat.Net, b bases) string {
			return lang.T("C has rank %d, which leaves %s and %s. Every invariant is a sum of whole multiples of these.", len(n.Places)-len(b[linear.Places]), words.Count(len(b[linear.Places]), "P-flow"), words.Count(len(b[linear.Transitions]), "T-flow"))
		},
		Show: func(n *flat.Net, b bases) (parts []fyne.CanvasObject) {
			for _, side := range sides {
				if len(b[side]) > 0 {
					list := p.equations(s, n, side, "flow", letters[side]+"-flows", b[side], func(analysis.Vector) fyne.CanvasObject { return nil })
					slices.Reverse(list) // the caption heads it
					parts = append(parts, list...)
				}
			}
			return parts
		},
	})
}
