package colors

import (
	"context"
	"errors"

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
			result := p.openResult("%s (unfolded)", "-unfolded", plain)
			link(s, result, n.Source)
			opened(result).showOrigin(s.Whole(), n)
		}, nil
	})
}
