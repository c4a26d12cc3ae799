package chart

import (
	"fmt"
	"maps"
	"slices"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/words"
)

// A key is one entry of the legend.
type key struct {
	name   string
	swatch func(scene.Rect)
}

func (p *Plot) keys() (keys []key) {
	c := p.chart
	if len(c.Lanes) > 0 {
		for _, look := range slices.Sorted(maps.Keys(c.Looks)) {
			keys = append(keys, key{words.Say(c.Looks[look]).In(p.language), func(r scene.Rect) {
				if look == Instant {
					r.Min.X = r.Max.X - 3
				}
				p.bar(Bar{Look: look, Share: 0.6}, r)
			}})
		}
		return keys
	}
	if len(c.Series) == 1 && slices.Contains([]string{c.Y.Title.In(p.language), c.Title.In(p.language)}, c.Series[0].Name.In(p.language)) {
		return nil
	}
	for i, s := range c.Series {
		if !s.Name.Empty() {
			keys = append(keys, key{s.Name.In(p.language), func(r scene.Rect) {
				if s.Kind == Histogram {
					p.column(i, r)
					return
				}
				p.Line(stroke(i), scene.Pt(r.Min.X, r.Center().Y), scene.Pt(r.Max.X, r.Center().Y))
				p.marker(i, r.Center())
			}})
		}
	}
	return keys
}

// heading takes room from the top of the area for the title, the title of Y, which
// stands level above its axis, and the legend.
func (p *Plot) heading(size scene.Point) {
	const swatch, gap = 22, 14
	c, right := p.chart, size.X-margin
	at := scene.Pt(margin, p.area.Min.Y+lineHeight/2)
	if !c.Title.Empty() {
		p.Text(at, fit(c.Title.In(p.language), bold, right-margin), bold, scene.Strong)
		at.Y += lineHeight + 2
	}
	if !c.Y.Title.Empty() && len(c.Lanes) == 0 {
		text := fit(c.Y.Title.In(p.language), plain, right-margin)
		p.Text(at, text, plain, scene.Muted)
		at.X += plain.Width(text) + gap
	}
	keys, spareLines := p.keys(), int(size.Y/90)
	for i, k := range keys {
		name := fit(k.name, plain, min(170, right-margin-swatch-5))
		width := swatch + 5 + plain.Width(name)
		if at.X+width > right && spareLines > 0 {
			at, spareLines = scene.Pt(margin, at.Y+lineHeight), spareLines-1
		}
		more := fmt.Sprintf("+%d", len(keys)-i)
		if needed := at.X + width; needed > right || spareLines == 0 && i+1 < len(keys) && needed+gap+plain.Width(more) > right {
			p.Text(scene.Pt(min(at.X, right-plain.Width(more)), at.Y), more, plain, scene.Muted)
			at.X = right
			break
		}
		k.swatch(scene.Rect{Min: at.Sub(scene.Pt(0, 5)), Max: at.Add(scene.Pt(swatch, 5))})
		p.Text(at.Add(scene.Pt(swatch+5, 0)), name, plain, scene.Strong)
		at.X += width + gap
	}
	if at.X > margin {
		at.Y += lineHeight
	}
	p.area.Min.Y = min(at.Y-lineHeight/2+3, p.area.Max.Y-12)
}
