package window

import (
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/model/format"
)

func (w *Window) exchangeCommands() []desk.Command {
	return []desk.Command{
		{Menu: "File", Name: "Export as PNML…", Run: func(s *desk.Sheet) {
			n := s.Net()
			w.Export("Export as PNML", s.Doc.Stem(), fileTypes(format.PNML), func(string) ([]byte, error) { return format.PNML.Encode(n), nil })
		}},
	}
}
