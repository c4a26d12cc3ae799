package scene_test

import (
	"testing"

	"github.com/jeton/jeton/canvas/scene"
)

func TestPilesAreSpelledBriefly(t *testing.T) {
	var piles []scene.Pile
	for _, name := range []string{"1", "2", "3", "4", "5", "6", "7", "9", "10", "3, o2", "r{a=1, b={x, y}}"} {
		piles = append(piles, scene.Pile{Name: name, Count: 1})
	}
	piles[6].Count = 2
	if got, want := scene.PileText(piles), "1..6 + 2·7 + 9 + 10 + <3, o2> + r{a=1, b={x, y}}"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnObjectKeepsItsInk(t *testing.T) {
	for _, name := range []string{"pi1{next=drill}", "pi1{next=mill, todo={a, b}}"} {
		if scene.ColorInk(name) != scene.ColorInk("pi1") {
			t.Errorf("%s has another ink than pi1", name)
		}
	}
}
