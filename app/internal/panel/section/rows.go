package section

import (
	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Findings returns cards for some verdicts on n.
func (s *Section) Findings(n *flat.Net, list ...panel.Finding) fyne.CanvasObject {
	cards := panel.NewFindings(s.stack.sheet)
	cards.OnSelect = func() {
		if cards.Selected() == "" {
			s.release()
			return
		}
		s.Claim(cards.Container, func() {
			cards.Unfold("")
			cards.Set(list, s.Current(n))
		})
	}
	cards.Set(list, s.Current(n))
	return cards.Container
}

// Rows returns a list about n, of which only the first rows are built until the user
// asks for more. Choose lights a row, and returns what unfolds in it, or nil. It is
// not called once n is out of date.
func (s *Section) Rows(n *flat.Net, count int, row, choose func(i int) fyne.CanvasObject) fyne.CanvasObject {
	return kit.Paged(count, func(i int) fyne.CanvasObject {
		return s.Row(n, row(i), func() fyne.CanvasObject { return choose(i) })
	})
}

// Row returns one row like those of [Section.Rows].
func (s *Section) Row(n *flat.Net, content fyne.CanvasObject, choose func() fyne.CanvasObject) *kit.Choice {
	body := kit.Column(4, content)
	c := kit.NewChoice(kit.Pad(8, 4, body), nil)
	c.OnTap = func() {
		if s.stack.selection.owner == c || !s.Current(n) {
			s.release()
			return
		}
		s.Claim(c, func() {
			c.SetSelected(false)
			kit.Fill(body, content)
		})
		c.SetSelected(true)
		if details := choose(); details != nil {
			kit.Fill(body, content, details)
		}
	}
	return c
}

// Offer is [Section.Row] with an edge, for a change that the user may make.
func (s *Section) Offer(n *flat.Net, content fyne.CanvasObject, choose func() fyne.CanvasObject) fyne.CanvasObject {
	row := s.Row(n, content, choose)
	row.Edged = true
	row.SetSelected(false)
	return row
}

// Action returns a button that turns to the canvas and lights something of n.
func (s *Section) Action(n *flat.Net, text string, light func()) *kit.Button {
	b := kit.NewButton(kit.Outlined, text, "", nil)
	b.OnTap = func() {
		if s.Current(n) {
			s.Claim(b, func() {})
			s.stack.sheet.ShowTab(s.stack.sheet, nil)
			light()
		}
	}
	b.SetEnabled(s.Current(n))
	return b
}

// Caption returns a few words over a list, with a button that exports the list's table.
func (s *Section) Caption(text, name string, t table.Table) fyne.CanvasObject {
	button := panel.ExportButton(s.stack.sheet, name, func() table.Table { return t })
	kit.SetShown(button, t.Rows > 0)
	return kit.Row(0, kit.Pad(4, 0), kit.Stretch(kit.Paragraph(text, kit.Small)), button)
}

// Lines returns a table of one column, of names or formulas.
func Lines(header words.Phrase, count int, line func(int) string) table.Table {
	return table.Table{Header: []words.Text{words.Say(header)}, Rows: count, Cell: func(i, _ int) words.Text { return words.Plain(line(i)) }}
}

// Text returns the text of a row, cut to a few lines.
func Text(text string) fyne.CanvasObject { return kit.Paragraph(scene.Shorten(text, 150), kit.Body) }

// Remark returns a sentence in small type.
func Remark(text string) fyne.CanvasObject { return kit.Paragraph(text, kit.Small) }
