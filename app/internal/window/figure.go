package window

import (
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/picture"
)

func (w *Window) figureCommands() []desk.Command {
	return []desk.Command{
		{Menu: "File", Name: "Export a Picture…", Keys: "Ctrl+E", Divided: true, Run: w.exportView,
			Applies: func(*desk.Sheet) bool { return w.current.viewport() != nil }},
	}
}

// ExportPicture implements [desk.Host].
func (w *Window) ExportPicture(stem string, s *scene.Scene) {
	var types []kit.FileType
	for _, f := range picture.All() {
		types = append(types, kit.FileType{Name: f.Name, Extension: f.Extension})
	}
	w.Export("Export a picture", stem, types, func(extension string) ([]byte, error) {
		f, _ := picture.ForPath(extension)
		return f.Encode(s, picture.Options{})
	})
}

// exportView exports what the tab in front shows: for a net, its current marking
// without the selection and the lights.
func (w *Window) exportView(s *desk.Sheet) {
	if w.current.onCanvas() {
		w.ExportPicture(s.Doc.Stem(), s.Editor.Drawing().Scene(scene.Overlay{Tokens: s.Editor.Overlay().Tokens}))
	} else {
		w.ExportPicture(s.Doc.Stem()+"-figure", w.current.viewport().Scene())
	}
}
