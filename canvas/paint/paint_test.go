package paint_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/jeton/jeton/canvas/paint"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/modeltest"
)

// inked returns how many pixels' worth of ink the shapes leave on 200×200 pixels.
func inked(draw func(*scene.Scene)) (area float64) {
	var s scene.Scene
	draw(&s)
	p := paint.Painter{Image: image.NewRGBA(image.Rect(0, 0, 200, 200)), Palette: scene.Light, Camera: paint.Camera{Scale: 1}}
	p.Clear()
	p.Scene(&s)
	for i := 0; i < len(p.Image.Pix); i += 4 {
		area += float64(255-p.Image.Pix[i]) / float64(255-scene.Light[scene.Strong].R)
	}
	return area
}

func TestShapesCoverTheirArea(t *testing.T) {
	fill, pen, pt := scene.Style{Fill: scene.Strong}, scene.Style{Stroke: scene.Strong, Width: 2}, scene.Pt
	dashed := pen
	dashed.Dashed = true
	for name, c := range map[string]struct {
		draw func(*scene.Scene)
		area float64
	}{
		"disc":       {func(s *scene.Scene) { s.Disc(pt(100.3, 90), 30, fill) }, math.Pi * 900},
		"circle":     {func(s *scene.Scene) { s.Disc(pt(100, 90), 30, pen) }, 2 * math.Pi * 60},
		"cut disc":   {func(s *scene.Scene) { s.Disc(pt(0, 200), 40, fill) }, math.Pi * 400},
		"turned bar": {func(s *scene.Scene) { s.Outline(scene.TransitionAt(pt(99, 99), 30), 0, fill) }, 14 * 40},
		"triangle":   {func(s *scene.Scene) { s.Polygon(scene.Strong, pt(10, 10), pt(110, 10), pt(10, 70)) }, 3000},
		"steep line": {func(s *scene.Scene) { s.Line(pen, pt(10, 10), pt(70, 90)) }, 200},
		"far line":   {func(s *scene.Scene) { s.Line(pen, pt(-1e9, 50), pt(1e9, 50)) }, 400},
		"dashes":     {func(s *scene.Scene) { s.Line(dashed, pt(10, 50), pt(190, 50)) }, 200},
	} {
		if got := inked(c.draw); math.Abs(got-c.area) > 0.03*c.area {
			t.Errorf("%s covers %.0f pixels, want %.0f", name, got, c.area)
		}
	}
}

// mesh returns a net of this many nodes on a grid, with two arcs for each node.
func mesh(b *testing.B, nodes int) *model.Net {
	var rules, layout strings.Builder
	places, columns := nodes/2, int(math.Sqrt(float64(nodes)*0.4))
	for i := range places {
		x, y := i%columns*180, i/columns*90
		fmt.Fprintf(&rules, "place p%d = %d\ntransition t%[1]d: p%[1]d + p%[3]d -> p%[4]d + p%[5]d\n", i, i%3, max(i-columns, 0), min(i+1, places-1), min(i+columns, places-1))
		fmt.Fprintf(&layout, "  place p%d at %d,%d\n  transition t%[1]d at %[4]d,%[3]d\n", i, x, y, x+90)
	}
	return modeltest.Drawn(b, rules.String()+"layout\n"+layout.String())
}

// BenchmarkFrame paints 1280×800 pixels with the whole net in view: as when panning
// or zooming, as when dragging a node of a large net, and as after an edit, which
// lays out arcs and labels anew.
func BenchmarkFrame(b *testing.B) {
	for _, nodes := range []int{200, 2000, 20000} {
		n := mesh(b, nodes)
		d := scene.Draw(n)
		s := d.Scene(scene.Overlay{})
		p := paint.Painter{Image: image.NewRGBA(image.Rect(0, 0, 1280, 800)), Palette: scene.Light}
		p.Camera = paint.Camera{Origin: s.Bounds.Min, Scale: min(1280/s.Bounds.Size().X, 800/s.Bounds.Size().Y)}
		frame := func(s *scene.Scene) {
			p.Clear()
			p.Grid(2*scene.GridStep, 1)
			p.Scene(s)
		}
		b.Run(fmt.Sprint("pan/", nodes), func(b *testing.B) {
			for b.Loop() {
				frame(s)
			}
		})
		moved := func() *model.Net {
			after, _ := n.Edit(func(e *model.Edit) error { e.Move([]model.ID{1}, scene.Pt(10, 0)); return nil })
			return after
		}
		b.Run(fmt.Sprint("drag/", nodes), func(b *testing.B) {
			base := slices.Clone(p.Image.Pix)
			for b.Loop() {
				var top scene.Scene
				d.Sketch(&top, moved(), []model.ID{1}, scene.Style{Stroke: scene.Accent, Width: 2})
				copy(p.Image.Pix, base)
				p.Scene(&top)
			}
		})
		b.Run(fmt.Sprint("edit/", nodes), func(b *testing.B) {
			for b.Loop() {
				frame(scene.Draw(moved()).Scene(scene.Overlay{}))
			}
		})
	}
}
