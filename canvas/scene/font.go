package scene

import (
	"strings"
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

// Wrap breaks text into lines no wider than width, between words where it can.
func Wrap(text string, width float64, measure func(string) float64) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\t", " "), "\n") {
		line, used := "", 0.0
		for word := range strings.SplitAfterSeq(paragraph, " ") {
			inked := measure(strings.TrimSuffix(word, " "))
			if line != "" && used+inked > width {
				lines, line, used = append(lines, strings.TrimRight(line, " ")), "", 0
			}
			if inked <= width {
				line, used = line+word, used+measure(word)
				continue
			}
			for _, piece := range pieces(word, width, measure) {
				w := measure(piece)
				if line != "" && piece != " " && used+w > width {
					lines, line, used = append(lines, line), "", 0
				}
				line, used = line+piece, used+w
			}
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

// pieces splits a word that is too wide after its commas, as in a long number, and what
// is still too wide into characters.
func pieces(word string, width float64, measure func(string) float64) (list []string) {
	for piece := range strings.SplitAfterSeq(word, ",") {
		if measure(piece) <= width {
			list = append(list, piece)
		} else {
			list = append(list, strings.Split(piece, "")...)
		}
	}
	return list
}

// Shorten cuts text to at most this many characters, ending it with "…" if it must.
func Shorten(text string, most int) string {
	if len(text) > most {
		if runes := []rune(text); len(runes) > most {
			return string(runes[:most-1]) + "…"
		}
	}
	return text
}
