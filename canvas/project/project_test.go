package project_test

import (
	"context"
	"testing"

	"github.com/jeton/jeton/canvas/project"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/modeltest"
)

func TestColorsAndBoxesGatherWhatTheirPartsShow(t *testing.T) {
	drawn := modeltest.Drawn(t, "color C = {a, b}\nplace P: C = 2*a + b\ntransition Box\n  subnet S\nsubnet S\n  place x = 1\n  place y = 3\n")
	n, err := expand.Flat(context.Background(), drawn)
	if err != nil {
		t.Fatal(err)
	}
	o := scene.Overlay{Tokens: map[model.ID]int64{}, Marks: map[model.ID]scene.Mark{}}
	for p, place := range n.Places {
		o.Tokens[place.Origin] = n.Initial[p]
		o.Marks[place.Origin] = scene.Mark{Badge: []string{"10", "9", "ω", "1"}[p], Dim: p != 0}
	}
	o = project.Top(drawn, n).Overlay(o)
	colored, box := drawn.PlaceNamed("P"), drawn.TransitionNamed("Box")
	if got := scene.PileText(o.Piles[colored]); got != "2·a + b" || o.Tokens[colored] != 3 || o.Tokens[box] != 4 {
		t.Errorf("P holds %s, and the tokens are %v", got, o.Tokens)
	}
	if o.Marks[colored] != (scene.Mark{Badge: "9–10"}) || o.Marks[box] != (scene.Mark{Badge: "…", Dim: true}) {
		t.Errorf("the marks are %v", o.Marks)
	}
}
