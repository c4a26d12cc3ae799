// Package picture writes a scene as an image file, cropped to its content.
package picture

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jeton/jeton/canvas/paint"
	"github.com/jeton/jeton/canvas/scene"
)

// A Format is one kind of picture file.
type Format struct {
	Name, Extension string

	encode func(*scene.Scene, Options) ([]byte, error)
}

var table = []Format{
	{"SVG", ".svg", encodeSVG},
	{"PNG", ".png", encodePNG},
}

// All returns the formats.
func All() []Format { return slices.Clone(table) }

// ForPath returns the format that the extension of path stands for.
func ForPath(path string) (Format, bool) {
	i := slices.IndexFunc(table, func(f Format) bool { return strings.EqualFold(f.Extension, filepath.Ext(path)) })
	if i < 0 {
		return Format{}, false
	}
	return table[i], true
}

// Options adjust a picture. The zero Options give the light palette, and two
// pixels for each unit.
type Options struct {
	Palette *scene.Palette
	Scale   float64 // for formats made of pixels
}

// Encode returns the content of a picture file.
func (f Format) Encode(s *scene.Scene, o Options) ([]byte, error) {
	if o.Palette == nil {
		o.Palette = scene.Light
	}
	if o.Scale <= 0 {
		o.Scale = 2
	}
	return f.encode(s, o)
}

// frame returns the part of the drawing that a picture shows.
func frame(s *scene.Scene) scene.Rect {
	r := s.Bounds.Grow(12)
	return scene.Rect{
		Min: scene.Pt(math.Floor(r.Min.X), math.Floor(r.Min.Y)),
		Max: scene.Pt(math.Ceil(r.Max.X), math.Ceil(r.Max.Y)),
	}
}

// A drawing that would need more pixels than this is scaled down.
const mostPixels, longestSide = 64 << 20, 32000

func encodePNG(s *scene.Scene, o Options) ([]byte, error) {
	r := frame(s)
	size := r.Size()
	scale := min(o.Scale, math.Sqrt(mostPixels/(size.X*size.Y)), longestSide/max(size.X, size.Y))
	p := paint.Painter{
		Image:   image.NewRGBA(image.Rect(0, 0, int(math.Ceil(size.X*scale)), int(math.Ceil(size.Y*scale)))),
		Palette: o.Palette,
		Camera:  paint.Camera{Origin: r.Min, Scale: scale},
	}
	p.Clear()
	p.Scene(s)
	var b bytes.Buffer
	err := png.Encode(&b, p.Image)
	return b.Bytes(), err
}
