package kit

import (
	"bytes"
	"fmt"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/jeton/jeton/assets"
	"github.com/jeton/jeton/canvas/scene"
)

// An Icon shows one of the built-in icons.
type Icon struct {
	widget.BaseWidget
	name string
	ink  scene.Ink
	side float32
}

// NewIcon returns an icon in a square of this side.
func NewIcon(name string, ink scene.Ink, side float32) *Icon {
	i := &Icon{name: name, ink: ink, side: side}
	i.ExtendBaseWidget(i)
	return i
}

// Name returns which icon it is.
func (i *Icon) Name() string { return i.name }

// MinSize implements [fyne.CanvasObject].
func (i *Icon) MinSize() fyne.Size { return fyne.NewSquareSize(i.side) }

// CreateRenderer implements [fyne.Widget].
func (i *Icon) CreateRenderer() fyne.WidgetRenderer {
	image := &canvas.Image{}
	return (&renderer{widget: i, objects: []fyne.CanvasObject{image}, draw: func(size fyne.Size) {
		put(image, (size.Width-i.side)/2, (size.Height-i.side)/2, i.side, i.side)
		setIcon(image, i.name, i.ink)
	}}).drawn()
}

func setIcon(image *canvas.Image, name string, ink scene.Ink) {
	if resource := iconResource(name, ink); image.Resource != resource {
		image.Resource = resource
		image.Refresh()
	}
}

var icons sync.Map // from a name and a color to a fyne.Resource

// iconResource returns one of the built-in icons in an ink.
func iconResource(name string, ink scene.Ink) fyne.Resource {
	c := Color(ink)
	hex := fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	key := name + hex + ".svg"
	icon, ok := icons.Load(key)
	if !ok {
		icon = fyne.NewStaticResource(key, bytes.ReplaceAll(assets.Icon(name), []byte("currentColor"), []byte(hex)))
		icons.Store(key, icon)
	}
	return icon.(fyne.Resource)
}
