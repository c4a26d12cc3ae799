package redraw

import (
	"os"
	"testing"

	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/samples"
)

func TestMain(m *testing.M) {
	layout.Serve()
	os.Exit(m.Run())
}

func unfolded(t *testing.T, name string) (colored, plain *model.Net) {
	sample, _ := samples.Named(name)
	n, err := expand.Unfold(t.Context(), sample.Net, expand.Options{Layout: true})
	if err != nil {
		t.Fatal(err)
	}
	return sample.Net, Unfolding(t.Context(), sample.Net, n)
}

func TestColorsThatNeverMeetGetACopyOfTheDrawingEach(t *testing.T) {
	colored, plain := unfolded(t, "two-carts")
	offset := func(name, color string) model.Point {
		from, _ := colored.Position(colored.PlaceNamed(name))
		to, _ := plain.Position(plain.PlaceNamed(name + "(" + color + ")"))
		return to.Sub(from)
	}
	for p := range model.All[model.Place](colored) {
		if red, blue := offset(p.Name, "red"), offset(p.Name, "blue"); red != offset("At left", "red") || blue != offset("At left", "blue") || red == blue {
			t.Errorf("%s has moved by %v and %v", p.Name, red, blue)
		}
	}
}

func TestSmallUnfoldingsCanBeReadOnAProjector(t *testing.T) {
	for _, name := range []string{"two-carts", "conveyor"} {
		_, plain := unfolded(t, name)
		d := scene.Draw(plain)
		if scale := zoom(d.Scene(scene.Overlay{}).Bounds.Size()); scale < 0.85 || d.Crowded() > 0 {
			t.Errorf("%s shows at %.2f with %d crowded labels", name, scale, d.Crowded())
		}
	}
}
