package chart

import (
	"slices"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/words"
)

// The least and the greatest height of a lane.
const thinLane, thickLane = 13, 30

func (p *Plot) lanes(first int) {
	all := p.chart.Lanes
	count := max(1, min(int(p.area.Size().Y/thinLane), len(all)))
	p.Hidden = len(all) - count
	first = max(0, min(first, p.Hidden))
	height := min(p.area.Size().Y/float64(count), thickLane)
	p.area.Max.Y = p.area.Min.Y + height*float64(count)

	var names float64
	for _, lane := range all {
		names = max(names, plain.Width(scene.Shorten(lane.Name, 40)))
	}
	if p.Hidden > 0 {
		text := words.Say("%d–%d of %d", first+1, first+count, len(all)).In(p.language)
		p.Text(scene.Pt(margin, p.area.Max.Y+11), text, plain, scene.Muted)
		names = max(names, plain.Width(text)+14)
	}
	names = min(names, p.area.Size().X/3)
	p.area.Min.X += names + 8
	p.xAxis(true)
	for i, lane := range all[first : first+count] {
		top := p.area.Min.Y + float64(i)*height
		p.Text(scene.Pt(p.area.Min.X-8, top+height/2), fit(lane.Name, plain, names), anchored(scene.End), scene.Strong)
		if inset := height / 7; lane.Signal {
			p.wave(lane, top+inset+1, top+height-inset-1)
		} else {
			p.bars(lane.Bars, top+inset, top+height-inset)
		}
	}
}

func (p *Plot) inView(b Bar) bool { return b.To >= p.x.low && b.From <= p.x.high }

func (b Bar) instant() bool { return b.Look == Instant || b.From == b.To }

// tracks gives each bar the first of a few tracks that is free when it starts.
func tracks(bars []Bar, most int) (track []int, count int) {
	var ends []float64
	track = make([]int, len(bars))
	for i, b := range bars {
		if b.instant() || b.Look == Shaded {
			continue
		}
		free := slices.IndexFunc(ends, func(end float64) bool { return end <= b.From })
		if free < 0 && len(ends) < most {
			free, ends = len(ends), append(ends, b.To)
		} else if free < 0 {
			free = slices.Index(ends, slices.Min(ends))
		}
		track[i], ends[free] = free, max(ends[free], b.To)
	}
	return track, max(len(ends), 1)
}

func (p *Plot) bars(bars []Bar, top, bottom float64) {
	track, count := tracks(bars, max(int((bottom-top)/3), 1))
	height := (bottom - top) / float64(count)
	for _, instants := range []bool{false, true} { // instants go on top
		for i, b := range bars {
			if !p.inView(b) || b.instant() != instants {
				continue
			}
			r := scene.Rect{Min: scene.Pt(p.x.at(b.From), top), Max: scene.Pt(p.x.at(b.To), bottom)}
			if instants {
				b.Look = Instant
			} else if b.Look != Shaded {
				r.Min.Y += float64(track[i]) * height
				r.Max.Y = r.Min.Y + height - min(float64(count-1), 0.8)
			}
			p.bar(b, r)
		}
	}
}

func (p *Plot) bar(b Bar, r scene.Rect) {
	ink, text := scene.Series(0), scene.Strong
	switch b.Look {
	case Solid:
		r.Max.X = max(r.Max.X-1, r.Min.X+1)
		p.Box(r, 0, scene.Style{Fill: ink})
		text = scene.Paper
	case Hollow:
		p.Box(r, 0, scene.Style{Fill: ink.Soft(), Stroke: ink, Width: 1})
	case Broken:
		p.Box(r, 0, scene.Style{Stroke: scene.Series(1), Width: 1, Dashed: true})
	case Shaded:
		r.Min.Y = r.Max.Y - max(r.Size().Y*min(b.Share, 1), 1)
		r.Max.X += 0.5
		p.Box(r, 0, scene.Style{Fill: scene.Muted})
	case Instant:
		p.upright(r.Min.X, r.Min.Y-1, r.Max.Y+1, scene.Style{Stroke: scene.Strong, Width: 1.6})
		return
	}
	p.caption(b.Text, r, text)
}

func (p *Plot) caption(text string, r scene.Rect, ink scene.Ink) {
	font := scene.Font{Size: 10, Anchor: scene.Middle}
	if text != "" && r.Size().Y >= 9 && font.Width(text)+3 <= r.Size().X {
		p.Text(r.Center(), text, font, ink)
	}
}

func (p *Plot) wave(lane Lane, high, low float64) {
	ink, path := scene.Series(0), []scene.Point{{X: p.area.Min.X, Y: low}}
	for _, b := range lane.Bars {
		if !p.inView(b) {
			continue
		}
		r := scene.Rect{Min: scene.Pt(p.x.at(b.From), high), Max: scene.Pt(p.x.at(b.To), low)}
		p.Box(r, 0, scene.Style{Fill: ink.Soft()})
		p.caption(b.Text, r, scene.Strong)
		if b.From <= p.x.low && !b.instant() {
			path = path[:0] // it was high already
		} else {
			path = append(path, scene.Pt(r.Min.X, low))
		}
		path = append(path, r.Min, scene.Pt(r.Max.X, high))
		if b.To < min(lane.Until, p.x.high) || b.instant() {
			path = append(path, r.Max)
		}
	}
	if last := path[len(path)-1]; last.Y == low {
		path = append(path, scene.Pt(max(p.x.at(lane.Until), last.X), low))
	}
	if path = slices.Compact(path); len(path) > 1 {
		p.Line(scene.Style{Stroke: ink, Width: 1.6}, path...)
	}
}
