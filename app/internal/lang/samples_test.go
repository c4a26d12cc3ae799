package lang

import (
	"slices"
	"testing"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/samples"
)

func TestEverySampleIsTranslated(t *testing.T) {
	unused := catalogs(French + "/samples")["fr/samples/gallery.json"]
	for _, s := range samples.All() {
		phrases := []string{s.Title.String(), s.Summary.String()}
		for note := range model.All[model.Note](s.Net) {
			phrases = append(phrases, note.Text)
		}
		for query := range model.All[model.Query](s.Net) {
			phrases = append(phrases, query.Label)
		}
		for _, p := range phrases {
			if unused[words.Phrase(p)] == "" {
				t.Errorf("%s: no French for %q", s.Name, p)
			}
			delete(unused, words.Phrase(p))
		}
	}
	for p := range unused {
		t.Errorf("no sample says %q", string(p))
	}
}

func TestFrenchNotesKeepClearOfTheirNets(t *testing.T) {
	for _, s := range samples.All() {
		n := s.In(french())
		d := scene.Draw(n)
		for _, note := range d.Notes {
			if n.Item(note.ID).(model.Note).Text == s.Net.Item(note.ID).(model.Note).Text {
				t.Errorf("%s opens with an English note", s.Name)
			}
			for _, node := range d.Nodes {
				if slices.ContainsFunc([]scene.Rect{node.Bounds(), node.Label.Box}, note.Box.Overlaps) {
					t.Errorf("in %s, the note covers %s", s.Name, n.Describe(node.ID))
				}
			}
		}
	}
}
