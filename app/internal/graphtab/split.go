package graphtab

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/jeton/jeton/app/internal/kit"
)

// split sets two objects side by side or one above the other, with a thin rule that
// can be dragged. The first gets this share of the room.
func split(stacked bool, share float32, first, second fyne.CanvasObject) *fyne.Container {
	d := &divider{stacked: stacked, share: share}
	if stacked {
		d.Init(d, kit.Column(0, kit.Pad(0, 2), kit.Rule()))
	} else {
		d.Init(d, kit.FullRow(0, kit.Pad(2, 0), kit.Rule()))
	}
	d.around = container.New(sharing{d}, first, d, second)
	return d.around
}

type divider struct {
	kit.Surface
	stacked bool
	share   float32
	around  *fyne.Container
}

// turned swaps the axes of a stacked split, so that Width runs across the divider.
func (d *divider) turned(s fyne.Size) fyne.Size {
	if d.stacked {
		return fyne.NewSize(s.Height, s.Width)
	}
	return s
}

func (d *divider) Cursor() desktop.Cursor {
	if d.stacked {
		return desktop.VResizeCursor
	}
	return desktop.HResizeCursor
}

func (d *divider) Dragged(ev *fyne.DragEvent) {
	by := d.turned(fyne.NewSize(ev.Dragged.DX, ev.Dragged.DY)).Width / d.turned(d.around.Size()).Width
	d.share = max(0.3, min(d.share+by, 0.8))
	kit.Relayout(d.around)
}

func (d *divider) DragEnd() {}

// sharing is the layout of a split.
type sharing struct{ d *divider }

func (sharing) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(300, 160) }

func (l sharing) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const thickness = 5
	size = l.d.turned(size)
	first, at := float32(int(size.Width*l.d.share)), float32(0)
	for i, width := range []float32{first, thickness, size.Width - first - thickness} {
		corner := l.d.turned(fyne.NewSize(at, 0))
		objects[i].Move(fyne.NewPos(corner.Width, corner.Height))
		objects[i].Resize(l.d.turned(fyne.NewSize(width, size.Height)))
		at += width
	}
}
