package invariants

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

// The views of the tab.
const (
	incidenceView = iota
	preView
	postView
	rulesView
)

// maxCopied is the most cells that can be copied: the window waits for their text.
const maxCopied = 1_000_000

// A matrixTab shows the net as tables, and follows the edits while it is open.
type matrixTab struct {
	sheet *desk.Sheet
	rank  *desk.Task[int]

	tab     *desk.Tab // nil while closed
	views   *kit.Segments
	caption *kit.Text
	copier  *kit.Button
	body    *fyne.Container

	view  int
	net   *flat.Net
	table table.Table
}

func newMatrixTab(s *desk.Sheet) *matrixTab {
	m := &matrixTab{sheet: s}
	m.rank = desk.NewTask(s, func(ctx context.Context, r desk.Run[int]) (int, error) {
		return linear.Rank(ctx, r.Net, r.Budget)
	}, func() {
		if m.tab != nil && m.net != s.Flat() {
			m.show(m.view)
		}
	})
	return m
}

func (m *matrixTab) open(view int) {
	if m.tab == nil {
		m.views, m.caption, m.body = kit.NewSegments(m.show, "C", lang.T("Pre"), lang.T("Post"), lang.T("Rules")), kit.Paragraph("", kit.Body), kit.Stretch()
		m.copier = panel.ExportButton(m.sheet, "matrix", func() table.Table { return m.table })
		bar := kit.Row(12, m.views, kit.Stretch(panel.StatusLine(m.rank, m.summary)), m.copier)
		m.tab = &desk.Tab{Title: lang.T("Matrices"), Content: kit.Column(0, kit.Pad(12, 10, kit.Column(8, bar, m.caption)), kit.Rule(), m.body), OnClose: func() {
			m.tab = nil
			m.rank.Follow(false)
		}}
		m.rank.Follow(true)
	}
	m.show(view)
	m.sheet.ShowTab(m.sheet, m.tab)
}

func (m *matrixTab) summary() string {
	n := m.rank.Net
	if n == nil {
		return ""
	}
	return lang.T("C has rank %d, with %s and %s.", m.rank.Result, words.Count(len(n.Places), "place"), words.Count(len(n.Transitions), "transition"))
}

func (m *matrixTab) show(view int) {
	n, caption := m.sheet.Flat(), ""
	switch m.view, m.net = view, n; view {
	case incidenceView:
		m.table, caption = table.Table(linear.Incidence(n)), lang.T("C = Post − Pre is what each transition does to each place.")
	case preView:
		m.table, caption = table.Table(linear.Pre(n)), lang.T("Pre is the tokens that each transition takes from each place.")
	case postView:
		m.table, caption = table.Table(linear.Post(n)), lang.T("Post is the tokens that each transition gives to each place.")
	case rulesView:
		m.table = rules(n)
		caption = lang.T("Each rule replaces the tokens on its left by those on its right, starting from %s.", scene.Shorten(markingText(n, n.Initial), 120))
	}
	if view != rulesView && slices.ContainsFunc(n.Transitions, func(t flat.Transition) bool { return len(t.Reads)+len(t.Inhibitors) > 0 }) {
		caption += " " + lang.T("Read and inhibitor arcs move no tokens, so they are left out.")
	}
	copies := m.table.Rows*len(m.table.Header) <= maxCopied
	if !copies {
		caption += " " + lang.T("It has too many cells to copy.")
	}
	grid := kit.Grid(m.table, func(row, column int) {
		switch {
		case view == rulesView:
			m.sheet.LightNodes(scene.Accent, nil, []int{row})
		case column == 0:
			m.sheet.LightNodes(scene.Accent, []int{row}, nil)
		default:
			m.sheet.LightNodes(scene.Accent, []int{row}, []int{column - 1})
		}
	})
	if view == rulesView {
		grid.SetColumnWidth(1, 720)
	}
	m.views.Set(view)
	m.caption.SetText(caption)
	m.copier.SetEnabled(copies)
	kit.Fill(m.body, grid)
}

func rules(n *flat.Net) table.Table {
	return table.Table{Header: []words.Text{words.Say("Transition"), words.Say("Rule")}, Rows: len(n.Transitions), Cell: func(t, column int) words.Text {
		if column == 0 {
			return words.Plain(n.Transitions[t].Name)
		}
		return words.Plain(strings.TrimSpace(format.Rule(n.Drawn, n.Transitions[t].Origin)))
	}}
}
