package paint

import (
	"image"
	"math"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"github.com/jeton/jeton/canvas/scene"
)

const (
	smallestText = 4.5 // pixels; anything smaller is only noise
	phases       = 4   // positions of a glyph within a pixel
	mostGlyphs   = 8192
)

type glyphKey struct {
	r     rune
	size  fixed.Int26_6
	phase uint8
	bold  bool
}

type glyph struct {
	mask    *image.Alpha
	corner  image.Point // of the mask, from the pen
	advance float64     // in ems
}

func (p *Painter) text(s *scene.Shape) {
	size := float64(s.Font.Size) * p.Scale
	if size < smallestText {
		return
	}
	pen, c := p.Pixel(scene.Pt(s.Bounds.Min.X, s.At.Y)), p.Palette[s.Fill]
	baseline := int(math.Round(pen.Y))
	for _, r := range s.Text {
		whole := math.Floor(pen.X)
		g := p.glyph(glyphKey{r, fixed.Int26_6(math.Round(size*4) * 16), uint8((pen.X - whole) * phases), s.Font.Bold})
		corner := g.corner.Add(image.Pt(int(whole), baseline))
		area := g.mask.Rect.Add(corner).Intersect(p.Image.Rect)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			row := g.mask.Pix[(y-corner.Y)*g.mask.Stride:]
			for x := area.Min.X; x < area.Max.X; x++ {
				if a := row[x-corner.X]; a != 0 {
					blend(p.pixel(x, y), c, float64(a)*(1.0/240))
				}
			}
		}
		pen.X += g.advance * size
	}
}

func (p *Painter) glyph(key glyphKey) *glyph {
	g := p.glyphs[key]
	if g == nil {
		if p.glyphs == nil || len(p.glyphs) >= mostGlyphs {
			p.glyphs = map[glyphKey]*glyph{}
		}
		g = render(key)
		p.glyphs[key] = g
	}
	return g
}

func render(key glyphKey) *glyph {
	font := scene.Font{Size: 1, Bold: key.bold}
	var buffer sfnt.Buffer
	index, _ := font.Outlines().GlyphIndex(&buffer, key.r)
	segments, _ := font.Outlines().LoadGlyph(&buffer, index, key.size, nil) // a glyph that fails to load stays blank
	bounds := segments.Bounds()
	corner := image.Pt(bounds.Min.X.Floor(), bounds.Min.Y.Floor())
	size := image.Pt(bounds.Max.X.Ceil()+1, bounds.Max.Y.Ceil()+1).Sub(corner)
	raster := vector.NewRasterizer(size.X, size.Y)
	for _, s := range segments {
		var x, y [3]float32
		for i, arg := range s.Args {
			x[i] = float32(arg.X)/64 - float32(corner.X) + float32(key.phase)/phases
			y[i] = float32(arg.Y)/64 - float32(corner.Y)
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			raster.MoveTo(x[0], y[0])
		case sfnt.SegmentOpLineTo:
			raster.LineTo(x[0], y[0])
		case sfnt.SegmentOpQuadTo:
			raster.QuadTo(x[0], y[0], x[1], y[1])
		case sfnt.SegmentOpCubeTo:
			raster.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	mask := image.NewAlpha(image.Rectangle{Max: size})
	raster.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	return &glyph{mask, corner, font.Width(string(key.r))}
}
