package paint_test

import (
	"fmt"
	"image"

	"github.com/jeton/jeton/canvas/paint"
	"github.com/jeton/jeton/canvas/scene"
)

func ExamplePainter() {
	var s scene.Scene
	s.Disc(scene.Pt(10, 10), 5, scene.Style{Fill: scene.Accent})
	p := paint.Painter{Image: image.NewRGBA(image.Rect(0, 0, 40, 40)), Palette: scene.Light, Camera: paint.Camera{Scale: 2}}
	p.Clear()
	p.Scene(&s)
	fmt.Println(p.Image.RGBAAt(20, 20), p.Image.RGBAAt(2, 2))
	// Output: {37 99 235 255} {255 255 255 255}
}
