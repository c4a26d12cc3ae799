package scene

import (
	"testing"
)

func TestPilesAreSpelledBriefly(t *testing.T) {
	var piles []Pile
	for _, name := range []string{"1", "2", "3", "4", "5", "6", "7", "9", "10", "3, o2", "r{a=1, b={x, y}}"} {
		piles = append(piles, Pile{Name: name, Count: 1})
	}
	piles[6].Count = 2
	if got, want := PileText(piles), "1..6 + 2·7 + 9 + 10 + <3, o2> + r{a=1, b={x, y}}"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnObjectKeepsItsInk(t *testing.T) {
	for _, name := range []string{"pi1{next=drill}", "pi1{next=mill, todo={a, b}}"} {
		if colorInk(name) != colorInk("pi1") {
			t.Errorf("%s has another ink than pi1", name)
		}
	}
}
