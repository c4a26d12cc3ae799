package scene

import (
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/jeton/jeton/assets"
)

// A face knows the advances of one font, in ems.
type face struct {
	*sfnt.Font
	latin [0x180]float64
}

var faces = map[bool]func() *face{false: loadFace(false), true: loadFace(true)}

func loadFace(bold bool) func() *face {
	return sync.OnceValue(func() *face {
		parsed, err := sfnt.Parse(assets.Font(bold))
		if err != nil {
			panic("the built-in font is damaged: " + err.Error())
		}
		f := &face{Font: parsed}
		for r := range f.latin {
			f.latin[r] = f.lookUp(rune(r))
		}
		return f
	})
}

func (f *face) lookUp(r rune) float64 {
	const em = 1 << 16
	var b sfnt.Buffer
	glyph, _ := f.GlyphIndex(&b, r) // on failure, the glyph for missing characters
	advance, _ := f.GlyphAdvance(&b, glyph, fixed.Int26_6(em), font.HintingNone)
	return float64(advance) / em
}

// Outlines returns the parsed font that f is set in.
func (f Font) Outlines() *sfnt.Font { return faces[f.Bold]().Font }

// Width returns the width of a line of text.
func (f Font) Width(text string) float64 {
	face, ems := faces[f.Bold](), 0.0
	for _, r := range text {
		if int(r) < len(face.latin) {
			ems += face.latin[r]
		} else {
			ems += face.lookUp(r)
		}
	}
	return ems * float64(f.Size)
}
