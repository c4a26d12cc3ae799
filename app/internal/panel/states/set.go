package states

import (
	"context"
	"strconv"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/coverability"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// minimalSet lists the minimal coverability set, and works only while it is unfolded.
type minimalSet struct {
	sheet             *desk.Sheet
	task              *desk.Task[*coverability.Set]
	visible, unfolded bool

	content, body fyne.CanvasObject
	arrow, rows   *fyne.Container
}

func newMinimalSet(s *desk.Sheet) *minimalSet {
	m := &minimalSet{sheet: s, arrow: kit.Pad(0, 0), rows: kit.Column(2)}
	m.task = desk.NewTask(s, func(ctx context.Context, r desk.Run[*coverability.Set]) (*coverability.Set, error) {
		return coverability.MinimalSet(ctx, r.Net.Underlying(), r.Budget), nil
	}, m.show)
	m.body = kit.Column(2, panel.Inset(panel.StatusLine(m.task, m.summary)), m.rows)
	m.content = kit.Column(8, card("Minimal coverability set", "The largest markings: every reachable one has at most the tokens of one of them.",
		m.arrow, func() { m.unfold(!m.unfolded) }), m.body)
	m.unfold(false)
	return m
}

func (m *minimalSet) setVisible(visible bool) {
	m.visible = visible
	m.task.Follow(m.visible && m.unfolded)
}

func (m *minimalSet) unfold(unfolded bool) {
	icon := "down"
	if m.unfolded = unfolded; unfolded {
		icon = "close"
	}
	kit.Fill(m.arrow, kit.NewIcon(icon, scene.Muted, 14))
	kit.SetShown(m.body, unfolded)
	m.setVisible(m.visible)
}

func (m *minimalSet) summary() string {
	set := m.task.Result
	switch {
	case set == nil:
		return ""
	case set.Complete.Answer != analysis.Yes:
		return lang.T("The set may be incomplete. %s", set.Complete.Reason)
	}
	return lang.Show(set.Bounded.Reason)
}

func (m *minimalSet) show() {
	set, n := m.task.Result, m.task.Net
	if !m.task.Fresh() {
		kit.Fill(m.rows)
		return
	}
	heading := kit.Paragraph(lang.T("%s; click to show", words.Count(len(set.Markings), "marking")), kit.Small)
	copying := panel.ExportButton(m.sheet, "coverability-set", func() table.Table { return markingTable(n, set.Markings) })
	kit.Fill(m.rows, panel.Inset(kit.Row(0, kit.Stretch(heading), copying)), kit.List(len(set.Markings), func(i int) fyne.CanvasObject {
		return kit.Paragraph(scene.Shorten(lang.Show(set.Markings[i].Text(n)), 160), kit.Body)
	}, func(i int) {
		if m.sheet.Light(scene.Overlay{}); i >= 0 {
			m.sheet.ShowTab(m.sheet, nil)
			m.sheet.Light(scene.Overlay{Tokens: desk.Tokens(n, flat.Marking(set.Markings[i]))})
		}
	}))
}

func markingTable(n *flat.Net, markings []coverability.Marking) table.Table {
	t := table.Table{Rows: len(markings), Cell: func(row, p int) words.Text {
		if k := markings[row][p]; k != coverability.Omega {
			return words.Plain(strconv.FormatInt(k, 10))
		}
		return words.Plain("ω")
	}}
	for _, p := range n.Places {
		t.Header = append(t.Header, words.Plain(p.Name))
	}
	return t
}
