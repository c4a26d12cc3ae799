package section

import (
	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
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
	const first, further = 12, 40
	rows, more := kit.Column(1), kit.NewButton(kit.Flat, "", "", nil)
	extend := func(by int) {
		for i, end := len(rows.Objects), min(len(rows.Objects)+by, count); i < end; i++ {
			rows.Objects = append(rows.Objects, s.Row(n, row(i), func() fyne.CanvasObject { return choose(i) }))
		}
		kit.Relayout(rows)
		more.Set(lang.T("Show more (%s left)", words.Count(count-len(rows.Objects), "row")), "down")
		kit.SetShown(more, len(rows.Objects) < count)
	}
	more.OnTap = func() { extend(further) }
	extend(first)
	return kit.Column(2, rows, more)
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

// Caption returns a few words over a list, with a button that copies the list's table.
func (s *Section) Caption(text, name string, t table.Table) fyne.CanvasObject {
	button := panel.CopyButton(s.stack.sheet, name, func() table.Table { return t })
	kit.SetShown(button, t.Rows > 0)
	return kit.Row(0, kit.Pad(4, 0), kit.Stretch(kit.Paragraph(text, kit.Small)), button)
}

// Lines returns a table of one column.
func Lines(header string, count int, line func(int) string) table.Table {
	return table.Table{Header: []words.Text{words.Plain(header)}, Rows: count, Cell: func(i, _ int) words.Text { return words.Plain(line(i)) }}
}

// Text returns the text of a row, cut to a few lines.
func Text(text string) fyne.CanvasObject { return kit.Paragraph(scene.Shorten(text, 150), kit.Body) }

// Remark returns a sentence in small type.
func Remark(text string) fyne.CanvasObject { return kit.Paragraph(text, kit.Small) }
