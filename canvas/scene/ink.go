package scene

import "image/color"

// An Ink is the role of a color. A [Palette] says how it looks.
type Ink uint8

// The inks. Each from Accent to Warn has a pale companion, [Ink.Soft].
const (
	None    Ink = iota
	Paper       // the background
	Surface     // bars and wells beside the paper
	Border
	Faint  // what is dimmed
	Muted  // secondary text
	Wire   // arcs
	Strong // outlines, tokens and text
	NotePaper
	NoteBorder

	Accent
	Good
	Bad
	Warn
	firstSeries

	firstSoft = firstSeries + seriesCount
	firstWash = firstSoft + firstSoft - Accent
	firstHeat = firstWash + firstSoft - Accent
	inkCount  = firstHeat + heatCount

	seriesCount = 8
	heatCount   = 8
)

// Series returns the i-th of the inks that tell groups or curves apart. They
// repeat after eight.
func Series(i int) Ink { return firstSeries + Ink(i%seriesCount) }

// Heat returns a shade from pale at 0 to strong at 1, on which text stays legible.
func Heat(share float64) Ink {
	if !(share > 0) {
		return firstHeat
	}
	return firstHeat + Ink(min(share, 1)*(heatCount-1)+0.5)
}

// Soft returns the pale companion of a colored ink, and Surface for any other.
func (i Ink) Soft() Ink {
	if i < Accent || i >= firstSoft {
		return Surface
	}
	return i - Accent + firstSoft
}

// Wash returns a companion that is paler still, as a ground for text.
func (i Ink) Wash() Ink {
	if soft := i.Soft(); soft != Surface {
		return soft - firstSoft + firstWash
	}
	return Surface
}

// A Palette gives each ink its color. All but that of None are opaque.
type Palette [inkCount]color.NRGBA

// The palettes of the light and the dark theme.
var (
	Light = newPalette(0.14,
		0xffffff, 0xf6f7f9, 0xdfe3e8, 0xc3c9d2, 0x626d80, 0x475569, 0x1e2433, 0xfffbe8, 0xeadfae,
		0x2563eb, 0x15803d, 0xc62828, 0xb45309,
		0x0072b2, 0xd55e00, 0x009e73, 0xb8509a, 0x9a7b00, 0x6a51c9, 0x1a9bb5, 0x8c564b)
	Dark = newPalette(0.22,
		0x171a21, 0x1f232c, 0x343a46, 0x4a5261, 0x9aa4b5, 0x9fabbe, 0xe7eaf0, 0x2a2920, 0x4d4930,
		0x6a9bff, 0x4cc479, 0xff7b72, 0xf0b04c,
		0x56b4e9, 0xff914d, 0x3fd1a6, 0xe896cf, 0xe3cf4f, 0xa892f7, 0x63d6e8, 0xcfa08f)
)

// newPalette takes the colors from Paper to the last series, and mixes the others.
func newPalette(softness float64, colors ...uint32) *Palette {
	var p Palette
	for i, rgb := range colors {
		p[Paper+Ink(i)] = color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
	}
	for i := Accent; i < firstSoft; i++ {
		p[i.Soft()], p[i.Wash()] = p.Tint(i, softness), p.Tint(i, softness/3)
	}
	for i := range Ink(heatCount) {
		p[firstHeat+i] = p.Tint(Accent, 0.55*float64(i)/(heatCount-1))
	}
	return &p
}

// Tint returns the color of paper that bears this share of an ink.
func (p *Palette) Tint(ink Ink, share float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	a, b := p[Paper], p[ink]
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}
