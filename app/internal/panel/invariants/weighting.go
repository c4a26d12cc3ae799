package invariants

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func (p *invariants) addWeighting() {
	s := p.Add(weightingHeading)
	section.Follow(s, section.Subject[*linear.Weighting]{
		Work: func(ctx context.Context, r desk.Run[*linear.Weighting]) (*linear.Weighting, error) {
			return linear.Weigh(ctx, r.Net.Underlying(), nil, r.Budget), nil
		},
		Summary: func(_ *flat.Net, w *linear.Weighting) string {
			if w.Answer == analysis.Yes {
				return lang.T("With these weights, each transition gives as much as it takes. %s", w.Reason)
			}
			return lang.Show(w.Reason)
		},
		Show: func(n *flat.Net, w *linear.Weighting) []fyne.CanvasObject {
			if w.Answer == analysis.Yes {
				return p.weights(s, n, w)
			}
			return p.complements(s, n, w)
		},
	})
}

func (p *invariants) weights(s *section.Section, n *flat.Net, w *linear.Weighting) []fyne.CanvasObject {
	t := vectorTable(n, linear.Places, w.PlaceVector)
	onNet := s.Action(n, lang.T("Show on the net"), func() { p.sheet.LightEvidence(scene.Accent, w.Evidence) })
	return []fyne.CanvasObject{
		p.tableBar(onNet, "weights", t),
		s.Rows(n, t.Rows, func(i int) fyne.CanvasObject { return pair(lang.Show(t.Cell(i, 0)), lang.Show(t.Cell(i, 1))) }, func(i int) fyne.CanvasObject {
			p.sheet.LightEvidence(scene.Accent, analysis.Evidence{PlaceVector: w.PlaceVector[i : i+1]})
			return nil
		}),
	}
}

func (p *invariants) complements(s *section.Section, n *flat.Net, w *linear.Weighting) []fyne.CanvasObject {
	if len(w.Complements) == 0 {
		return nil
	}
	style := kit.Small
	if slices.ContainsFunc(w.Complements, func(c linear.Complement) bool { return !c.Proved }) {
		style = style.In(scene.Warn)
	}
	offer := kit.Column(2, section.Text(lang.Show(words.Plural(len(w.Complements), "Add %d complementary place", "Add %d complementary places", len(w.Complements)))), kit.Paragraph(lang.Show(w.Effect), style))
	row := s.Offer(n, offer, func() fyne.CanvasObject {
		if !p.sheet.Direct() {
			p.sheet.LightNodes(scene.Accent, w.Places, nil)
		} else if variant, err := p.sheet.Net().Edit(w.Apply); err != nil {
			return section.Remark(lang.Sentence(err))
		} else {
			p.Propose(variant, map[model.ID]scene.Mark{})
		}
		return p.ApplyButton(n, "Add complementary places", w.Apply)
	})
	return []fyne.CanvasObject{row}
}
