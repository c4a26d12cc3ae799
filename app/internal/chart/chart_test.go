package chart_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/app/internal/chart"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/words"
)

func texts(p *chart.Plot) (all []string) {
	for _, s := range p.Shapes {
		if s.Kind == scene.Text {
			all = append(all, s.Text)
		}
	}
	return all
}

func TestTicksAreRoundAndReachPastTheData(t *testing.T) {
	c := chart.Chart{Series: []chart.Series{{Points: []chart.Point{{X: 3, Y: 0.07}, {X: 41, Y: 0.25, Spread: 0.03}}}}}
	got := strings.Join(texts(c.Draw(scene.Pt(260, 130), 0, nil)), " ")
	if want := "0 0.1 0.2 0.3 10 20 30 40"; got != want {
		t.Errorf("the ticks are %q, want %q", got, want)
	}
}

func TestChartSpeaksTheLanguageThatItIsGiven(t *testing.T) {
	c := chart.Chart{X: chart.Axis{Title: words.Say("time")}, Series: []chart.Series{{Points: []chart.Point{{X: 3, Y: 0.25}}}}}
	french := &words.Language{Phrases: map[words.Phrase]string{"time": "temps"}, Point: ","}
	for l, want := range map[*words.Language][2]string{nil: {"time", "0.1"}, french: {"temps", "0,1"}} {
		if shown := texts(c.Draw(scene.Pt(260, 130), 0, l)); !slices.Contains(shown, want[0]) || !slices.Contains(shown, want[1]) {
			t.Errorf("the chart says %q, want %q in it", shown, want)
		}
	}
}

func TestLanesThatDoNotFitAreCounted(t *testing.T) {
	c := chart.Chart{X: chart.Axis{Max: 10}}
	for name := range strings.SplitSeq("abcdefghijkl", "") {
		c.Lanes = append(c.Lanes, chart.Lane{Name: name})
	}
	p := c.Draw(scene.Pt(400, 100), 99, nil)
	if shown := texts(p); p.Hidden != 7 || !slices.Contains(shown, "8–12 of 12") || !slices.Contains(shown, "l") || slices.Contains(shown, "g") {
		t.Errorf("%d lanes are hidden, and the chart says %q", p.Hidden, shown)
	}
	if hidden := c.Draw(c.Size(), 0, nil).Hidden; hidden != 0 {
		t.Errorf("%d lanes are hidden at the chart's own size", hidden)
	}
}

func TestAnyChartStaysInItsSizeWithNoTextOverAnother(t *testing.T) {
	value := rapid.OneOf(rapid.Float64Range(-5, 100), rapid.SampledFrom([]float64{0, 1, 1e-9, 1e18, math.NaN(), math.Inf(1)}))
	name := rapid.SampledFrom(words.Names("", "P", "Stock épuisé", strings.Repeat("a long name ", 20)))
	rapid.Check(t, func(t *rapid.T) {
		c := chart.Chart{Title: name.Draw(t, "title"), X: chart.Axis{Title: name.Draw(t, "x")}, Y: chart.Axis{Title: name.Draw(t, "y")}}
		lanes := rapid.Bool().Draw(t, "lanes")
		for i := range rapid.IntRange(0, 12).Draw(t, "rows") {
			s, lane := chart.Series{Name: name.Draw(t, "name"), Kind: chart.Kind(i % 3)}, chart.Lane{Signal: i%2 == 1, Until: 50}
			xs := rapid.SliceOfN(rapid.Float64Range(0, 100), 0, 6).Draw(t, "xs")
			slices.Sort(xs)
			for j, x := range xs {
				s.Points = append(s.Points, chart.Point{X: x, Y: value.Draw(t, "value"), Spread: value.Draw(t, "spread")})
				lane.Bars = append(lane.Bars, chart.Bar{From: x, To: x + float64(j*7), Look: chart.Look(j % 5), Share: 0.5})
			}
			if lane.Name = s.Name.String(); lanes {
				c.Lanes = append(c.Lanes, lane)
			} else {
				c.Series = append(c.Series, s)
			}
		}
		size := scene.Pt(rapid.Float64Range(250, 900).Draw(t, "width"), rapid.Float64Range(140, 500).Draw(t, "height"))
		shapes := c.Draw(size, 0, nil).Shapes
		for i, s := range shapes {
			if frame := (scene.Rect{Max: size}).Grow(1); !frame.Contains(s.Bounds.Min) || !frame.Contains(s.Bounds.Max) {
				t.Fatalf("%+v is outside %v", s, size)
			}
			for _, other := range shapes[:i] {
				if s.Text != "" && other.Text != "" && s.Bounds.Grow(-2).Overlaps(other.Bounds.Grow(-2)) {
					t.Fatalf("%q lies over %q", s.Text, other.Text)
				}
			}
		}
	})
}
