package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"math"
	"slices"

	"github.com/jeton/jeton/canvas/paint"
	"github.com/jeton/jeton/canvas/scene"
)

// A drawing that would need more pixels than this is scaled down.
const mostPixels, longestSide = 64 << 20, 32000

// Pixels returns the size of the picture of s at a scale, and the scale that it
// really gets, which is less if the picture would be too large.
func Pixels(s *scene.Scene, scale float64) (image.Point, float64) {
	size := frame(s).Size()
	scale = min(scale, math.Sqrt(mostPixels/(size.X*size.Y)), longestSide/max(size.X, size.Y))
	return image.Pt(int(math.Ceil(size.X*scale)), int(math.Ceil(size.Y*scale))), scale
}

// Paint returns the picture of s in pixels.
func Paint(s *scene.Scene, o Options) *image.RGBA {
	o = o.orDefaults()
	size, scale := Pixels(s, o.Scale)
	p := paint.Painter{
		Image:   image.NewRGBA(image.Rectangle{Max: size}),
		Palette: o.Palette,
		Camera:  paint.Camera{Origin: frame(s).Min, Scale: scale},
	}
	p.Clear()
	p.Scene(s)
	return p.Image
}

func encodePNG(f figure, o Options) ([]byte, error) {
	var b bytes.Buffer
	if err := png.Encode(&b, Paint(f.Scene, o)); err != nil {
		return nil, err
	}
	const afterHeader = 33 // the signature and the IHDR chunk
	_, scale := Pixels(f.Scene, o.Scale)
	return slices.Insert(b.Bytes(), afterHeader, resolutionChunk(scale*UnitsPerInch)...), nil
}

// resolutionChunk returns the pHYs chunk, which counts pixels per meter.
func resolutionChunk(dpi float64) []byte {
	perMeter := uint32(max(math.Round(dpi/0.0254), 1))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, perMeter)
	chunk = append(binary.BigEndian.AppendUint32(chunk, perMeter), 1)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
