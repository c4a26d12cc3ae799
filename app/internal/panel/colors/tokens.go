package colors

import (
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// showMarking spells out the colored tokens during a game, as the labels on the canvas
// have room for only a few.
func (p *colors) showMarking() {
	const mostPlaces, longest = 30, 200
	s := p.sheet
	if kit.SetShown(p.marking, s.Player() != nil && isColored(s)); !p.open || !p.marking.Visible() {
		return
	}
	rows := kit.Column(4)
	for place := range model.All[model.Place](s.Net()) {
		if place.Color == nil || len(rows.Objects) == mostPlaces {
			continue
		}
		tokens := kit.Paragraph(lang.T("empty##place"), kit.Small)
		if piles := s.Editor.Overlay().Piles[place.ID]; len(piles) > 0 {
			tokens.Set(scene.Shorten(scene.PileText(piles), longest), kit.Body)
		}
		rows.Add(kit.TopRow(6, kit.Sized(72, 0, kit.Clipped(place.Name, kit.Small)), kit.Stretch(tokens)))
	}
	kit.Fill(p.tokens, rows)
}
