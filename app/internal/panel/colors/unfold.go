package colors

import (
	"context"
	"errors"
	"slices"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/redraw"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/words"
)

func size(n *model.Net) words.Text {
	places, transitions, _ := n.Size()
	return words.And(words.Count(places, "place"), words.Count(transitions, "transition"))
}

func (p *colors) showUnfolding() {
	if !p.unfolding.Visible() {
		return
	}
	s := p.sheet
	unfold := kit.NewButton(kit.Primary, lang.T("Unfold"), "", func() { p.unfold(false) })
	prune := kit.NewButton(kit.Outlined, lang.T("Unfold and prune"), "", func() { p.unfold(true) })
	unfold.Tip, prune.Tip = lang.T("Open the plain net in a new tab"), lang.T("Leave out the colors and bindings that can never occur")
	text, note := kit.Paragraph(lang.T("The other panels study a plain net of %s.", size(s.Flat().Drawn)), kit.Small), kit.Paragraph(lang.T(expand.PrunedNote), kit.Small.In(scene.Warn))
	buttons := kit.Flow(8, unfold, prune)
	note.Hidden = !s.Flat().Pruned
	if err := s.Obstacle(); errors.Is(err, desk.ErrUnfolding) {
		text.SetText(lang.Sentence(err))
	} else if err != nil {
		text.SetText(lang.T("%s The token game plays without unfolding.", words.Sentence(words.Of(err))))
		buttons.Hide()
	}
	kit.Fill(p.unfolded, buttons, text, note)
}

// unfold opens the plain net on a sheet of its own.
func (p *colors) unfold(prune bool) {
	s, root := p.sheet, p.sheet.Root()
	p.work(lang.T("Unfolding…"), func(ctx context.Context) (func(), error) {
		n, err := expand.Unfold(ctx, root, expand.Options{Prune: prune, Layout: true})
		if errors.As(err, new(*expand.SizeError)) && !prune {
			return nil, words.Errorf("%w; pruning may help", err)
		} else if err != nil {
			return nil, err
		}
		plain := layout.Complete(redraw.Unfolding(ctx, root, n))
		return func() {
			if n.Pruned {
				link(s, p.openResult("%s, pruned", "-pruned", plain), n.Source)
				s.Notify(lang.T("Unfolded, without the colors and bindings that can never occur."))
				return
			}
			link(s, p.openResult("%s, unfolded", "-unfolded", plain), n.Source)
			s.Notify(lang.T("What you select here is selected in the colored net too."))
		}, nil
	})
}

// link keeps the selections of a colored net and of its unfolding in step. Source gives,
// by item of the unfolding, the item of Whole that it came from.
func link(colored, plain *desk.Sheet, source []model.ID) {
	parts, whole, linked := map[model.ID][]model.ID{}, colored.Whole(), true
	for part, id := range source {
		if id != 0 {
			parts[id] = append(parts[id], model.ID(part))
		}
	}
	follow := func(from, to *desk.Sheet, translate func(selection []model.ID) []model.ID) {
		from.On(desk.Closed, func() { linked = false })
		from.On(desk.Reselected, func() {
			if !linked || colored.Root().Hierarchical() && colored.Whole() != whole { // flattening numbers the items anew
				return
			}
			ids := slices.DeleteFunc(translate(from.Editor.Selection()), func(id model.ID) bool { return to.Net().Item(id) == nil })
			linked = false // so that the selection does not echo
			to.Editor.Select(ids...)
			to.Editor.RevealItems(ids)
			linked = true
		})
	}
	follow(colored, plain, func(selection []model.ID) (ids []model.ID) {
		for id, list := range parts {
			if slices.ContainsFunc(shownAs(colored, id), func(shown model.ID) bool { return slices.Contains(selection, shown) }) {
				ids = append(ids, list...)
			}
		}
		return ids
	})
	follow(plain, colored, func(selection []model.ID) (ids []model.ID) {
		for _, part := range selection {
			if int(part) < len(source) {
				ids = append(ids, source[part])
			}
		}
		return shownAs(colored, ids...)
	})
}
