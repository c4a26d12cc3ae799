package desk

import (
	"time"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// Direct reports whether the flat net's nodes are the drawn ones themselves, so that
// an edit worked out from Flat can be applied to Net. They are not once colors
// have been unfolded or subnets flattened.
func (s *Sheet) Direct() bool { return true }

// SelectedNodes returns the nodes of the flat net that the selection stands for.
func (s *Sheet) SelectedNodes() (places, transitions []int) {
	for _, id := range s.Editor.Selection() {
		if p, ok := s.Flat().PlaceOf(id); ok {
			places = append(places, p)
		} else if t, ok := s.Flat().TransitionOf(id); ok {
			transitions = append(transitions, t)
		}
	}
	return places, transitions
}

// Fly sends tokens through transitions, given by their origins in the flat net.
func (s *Sheet) Fly(origins []model.ID, duration time.Duration, landed func()) {
	s.Editor.Fly(origins, duration, landed)
}

// Shown translates an overlay from the origins of the flat net to the items on the
// canvas, for a picture of the net made from the editor's drawing.
func (s *Sheet) Shown(o scene.Overlay) scene.Overlay { return o }
