package kit

import (
	"bytes"
	"encoding/binary"
	"sync"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/assets"
)

var fonts = sync.OnceValue(func() map[bool]fyne.Resource {
	return map[bool]fyne.Resource{
		false: fyne.NewStaticResource("regular.ttf", roomier(assets.Font(false))),
		true:  fyne.NewStaticResource("bold.ttf", roomier(assets.Font(true))),
	}
})

// roomier returns a copy of a TrueType font that declares a taller line. The toolkit
// crops text to the declared height, and with the font's own it cuts off underscores.
func roomier(font []byte) []byte {
	const directory, entry = 12, 16   // sizes in bytes
	const ascent, descent = 2040, 700 // of an em of 2048
	font, order := bytes.Clone(font), binary.BigEndian
	for i := range int(order.Uint16(font[4:])) {
		if table := font[directory+i*entry:]; string(table[:4]) == "hhea" {
			header := font[order.Uint32(table[8:]):]
			order.PutUint16(header[4:], ascent)
			order.PutUint16(header[6:], 1<<16-descent)
		}
	}
	return font
}
