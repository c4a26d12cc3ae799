package scene

import (
	"math"
	"strconv"
)

// TokenRadius is the size of a token that is alone in its place.
const TokenRadius = 5

// pips are where up to five tokens lie, as on a die.
var pips = [][]Point{
	1: {{}},
	2: {{X: -7}, {X: 7}},
	3: {{Y: -7.5}, {X: -7, Y: 4.5}, {X: 7, Y: 4.5}},
	4: {{X: -6.5, Y: -6.5}, {X: 6.5, Y: -6.5}, {X: -6.5, Y: 6.5}, {X: 6.5, Y: 6.5}},
	5: {{X: -8, Y: -8}, {X: 8, Y: -8}, {}, {X: -8, Y: 8}, {X: 8, Y: 8}},
}

func (s *Scene) tokens(at Point, count int64, piles []Pile, mark Mark) {
	ink := mark.text(Strong)
	if count < int64(len(pips)) {
		radius := TokenRadius - 0.25*float64(count-1)
		for i, pip := range pips[count] {
			if len(piles) > 0 {
				ink = mark.text(pileInk(piles, int64(i)))
			}
			if int64(i) < count-mark.Waiting {
				s.Disc(at.Add(pip), radius, Style{Fill: ink})
			} else {
				s.Disc(at.Add(pip), radius-0.6, Style{Fill: Paper, Stroke: ink, Width: 1.2})
			}
		}
		return
	}
	text, font := strconv.FormatInt(count-mark.Waiting, 10), Font{Size: 15, Bold: true, Anchor: Middle}
	switch {
	case count == Omega:
		text = "ω"
	case mark.Waiting > 0:
		text += "+" + strconv.FormatInt(mark.Waiting, 10) + "○"
	case count >= 1e6:
		text = strconv.FormatFloat(float64(count), 'g', 2, 64)
	}
	font.Size *= float32(math.Min(1, (2*PlaceRadius-7)/font.Width(text)))
	s.Text(at, text, font, ink)
}
