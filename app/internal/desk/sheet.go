package desk

import (
	"maps"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/document"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/canvas/view"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
)

// An Event is a set of things that happened on a sheet.
type Event uint8

// The events.
const (
	Changed   Event = 1 << iota // the snapshot or the state of its file
	Rewritten                   // the meaning of the net, and so Flat
	Reselected
	Played // the player or its marking
	Closed
)

// A Sheet is one open net with its canvas.
type Sheet struct {
	Host
	Doc    *document.Document
	Editor *view.Editor

	net       *model.Net
	flat      *flat.Net
	listeners []*listener

	player  Player
	marking flat.Marking
	play    scene.Overlay // from the player
	lit     scene.Overlay // from a panel
	ambient map[model.ID]scene.Mark
}

type listener struct {
	events Event
	call   func()
}

// NewSheet opens a document.
func NewSheet(host Host, doc *document.Document) *Sheet {
	s := &Sheet{Host: host, Doc: doc, net: doc.Net()}
	s.Editor = view.NewEditor(s, s.net)
	s.Editor.Tip = s.explain
	doc.OnChange = s.changed
	doc.Watch(host.Do)
	return s
}

// Close ends all that goes on for the sheet.
func (s *Sheet) Close() {
	s.Play(nil)
	s.Doc.Close()
	s.emit(Closed)
	s.listeners = nil
}

// On calls f after each of some events, until stop is called.
func (s *Sheet) On(events Event, f func()) (stop func()) {
	l := &listener{events, f}
	s.listeners = append(s.listeners, l)
	return func() { l.events = 0 }
}

func (s *Sheet) emit(events Event) {
	for _, l := range s.listeners {
		if l.events&events != 0 {
			l.call()
		}
	}
}

// Net returns the current snapshot.
func (s *Sheet) Net() *model.Net { return s.net }

// Flat returns the compiled net. It stays the same pointer for as long as only the
// drawing changes, so take positions from Net, not from its field Drawn.
func (s *Sheet) Flat() *flat.Net {
	if s.flat == nil {
		s.flat = flat.Compile(s.net)
	}
	return s.flat
}

// Edit carries out one change that can be undone.
func (s *Sheet) Edit(label string, change func(*model.Edit) error) error {
	return s.Doc.Edit(label, change)
}

// Change is Edit for commands: it tells the user if the change is refused.
func (s *Sheet) Change(label string, change func(*model.Edit)) {
	if err := s.Edit(label, func(e *model.Edit) error { change(e); return nil }); err != nil {
		s.Refused(err)
	}
}

// changed ends the game and puts the lights out when the net they were about is gone.
func (s *Sheet) changed() {
	before, events := s.net, Changed
	if s.net = s.Doc.Net(); !s.net.SameMeaning(before) {
		s.flat, s.lit, events = nil, scene.Overlay{}, events|Rewritten
		s.Play(nil)
	}
	s.Editor.SetNet(s.net)
	if events&Rewritten != 0 && (s.Editor.Overlay().Marks != nil || s.Editor.Overlay().Tokens != nil) {
		s.compose()
	}
	s.emit(events)
}

// Selected implements [view.Owner].
func (s *Sheet) Selected() { s.emit(Reselected) }

// Menu implements [view.Owner].
func (s *Sheet) Menu(at fyne.Position) { s.ContextMenu(at) }

// Activated implements [view.Owner].
func (s *Sheet) Activated(node model.ID) {
	if s.player != nil {
		s.player.Activate(node)
	}
}

func (s *Sheet) explain(at scene.Point) string {
	if s.player == nil {
		return ""
	}
	if hit := s.Editor.Drawing().At(at, 4); s.Editor.Drawing().Node(hit.ID) != nil {
		return s.player.Explain(hit.ID)
	}
	return ""
}

// Player returns what runs the net, or nil while it is being edited.
func (s *Sheet) Player() Player { return s.player }

// Play hands the canvas and the drawer to a player, or with nil back to editing.
// The player then calls ShowPlay.
func (s *Sheet) Play(p Player) {
	if p == s.player {
		return
	}
	if s.player != nil {
		s.player.Close()
	}
	s.player, s.marking, s.play = p, nil, scene.Overlay{}
	if p == nil {
		s.Editor.SetTool(view.SelectTool)
	} else {
		s.Editor.SetTool(view.PlayTool)
	}
	s.compose()
	s.emit(Played)
}

// ShowPlay shows the player's state: its marking, and how the canvas should look.
func (s *Sheet) ShowPlay(m flat.Marking, o scene.Overlay) {
	s.marking, s.play, s.lit.Tokens = m, o, nil
	s.compose()
	s.emit(Played)
}

// Marking returns the player's marking, or nil while the net is being edited.
func (s *Sheet) Marking() flat.Marking { return s.marking }

// Light shows a panel's result on the canvas, until the next call or until the
// net or the open panel changes. Tokens in it hide the marking that was shown.
func (s *Sheet) Light(o scene.Overlay) {
	if o.Marks != nil || o.Tokens != nil || s.lit.Marks != nil || s.lit.Tokens != nil {
		s.lit = o
		s.compose()
	}
}

// LightNodes lights places and transitions of the current flat net in an ink, and
// brings them into view.
func (s *Sheet) LightNodes(ink scene.Ink, places, transitions []int) {
	marks := Halos(s.Flat(), ink, places, transitions)
	s.Light(scene.Overlay{Marks: marks})
	ids := make([]model.ID, 0, len(marks))
	for id := range marks {
		ids = append(ids, id)
	}
	s.Editor.RevealItems(ids)
}

// LightEvidence lights the nodes of a verdict, and shows its certificate as badges.
func (s *Sheet) LightEvidence(ink scene.Ink, e analysis.Evidence) {
	n := s.Flat()
	s.LightNodes(ink, append(e.PlaceVector.Support(), e.Places...), append(e.TransitionVector.Support(), e.Transitions...))
	for _, term := range e.PlaceVector {
		s.lit.Marks[n.Places[term.Node].Origin] = scene.Mark{Halo: ink, Badge: term.Value.String()}
	}
	for _, term := range e.TransitionVector {
		s.lit.Marks[n.Transitions[term.Node].Origin] = scene.Mark{Halo: ink, Badge: term.Value.String()}
	}
	s.compose()
}

// SetAmbient shows marks that stay through edits and whatever panel is open, under
// all others. They are hidden while the net is played.
func (s *Sheet) SetAmbient(marks map[model.ID]scene.Mark) {
	if !maps.Equal(marks, s.ambient) {
		s.ambient = marks
		s.compose()
	}
}

func (s *Sheet) compose() {
	o, layers := s.play, []map[model.ID]scene.Mark{s.play.Marks, s.lit.Marks}
	if s.lit.Tokens != nil {
		o.Tokens, layers[0] = s.lit.Tokens, nil
	}
	if s.player == nil {
		layers[0] = s.ambient
	}
	o.Marks = nil
	for _, layer := range layers {
		for id, mark := range layer {
			if o.Marks == nil {
				o.Marks = map[model.ID]scene.Mark{}
			}
			o.Marks[id] = mark.Over(o.Marks[id])
		}
	}
	s.Editor.SetOverlay(o)
}

// Halos returns marks that ring some nodes of a flat net.
func Halos(n *flat.Net, ink scene.Ink, places, transitions []int) map[model.ID]scene.Mark {
	marks := map[model.ID]scene.Mark{}
	for _, p := range places {
		marks[n.Places[p].Origin] = scene.Mark{Halo: ink}
	}
	for _, t := range transitions {
		marks[n.Transitions[t].Origin] = scene.Mark{Halo: ink}
	}
	return marks
}

// Tokens returns a marking as an overlay holds it. [scene.Omega] stands for ω.
func Tokens(n *flat.Net, m flat.Marking) map[model.ID]int64 {
	tokens := map[model.ID]int64{}
	for p, count := range m {
		if count != 0 {
			tokens[n.Places[p].Origin] = count
		}
	}
	return tokens
}
