package logic

import (
	"context"

	study "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
)

type tableKind int

const (
	stateTable tableKind = iota
	outputTable
	receptivityTable
	reactionTable
)

var tableKinds = [...]struct {
	name, meaning words.Phrase
	of            func(*study.Graph) (study.Table, error)
}{
	stateTable: {"States", "The next state for each state and each combination of inputs. A dash cannot occur.", (*study.Graph).StateTable},
	outputTable: {"Outputs", "Each output in each state: 0, 1, or a condition on the inputs.",
		func(g *study.Graph) (study.Table, error) { return g.OutputTable(), nil }},
	receptivityTable: {"Receptivity", "The conditions that can move the tokens of each state, and the inputs that change its outputs.",
		func(g *study.Graph) (study.Table, error) { return g.ReceptivityTable(), nil }},
	reactionTable: {"Reactions", "Each way from one stable marking to the next, for any number of inputs.",
		func(g *study.Graph) (study.Table, error) { return g.ReactionTable(), nil }},
}

// A filled table has all its cells worked out.
type filled struct {
	table.Table
	meaning string
}

// A tableTab shows one table of the equivalent machine at a time, and follows the edits.
type tableTab struct {
	desk.Tab
	task  *desk.Task[filled]
	kinds *kit.Segments
}

func (p *logicPanel) showTable(kind tableKind) {
	if p.tables == nil {
		p.tables = newTableTab(p.sheet)
	}
	p.tables.choose(kind)
	p.sheet.ShowTab(p.sheet, &p.tables.Tab)
}

func newTableTab(s *desk.Sheet) *tableTab {
	t, grid := &tableTab{}, kit.Stretch()
	copier := panel.ExportButton(s, "table", func() table.Table { return t.task.Result.Table })
	copier.SetEnabled(false)
	t.task = desk.NewTask(s, fill(stateTable), func() {
		if copier.SetEnabled(t.task.Fresh()); t.task.Net == nil {
			kit.Fill(grid)
		} else {
			kit.Fill(grid, kit.Grid(t.task.Result.Table, nil))
		}
	})
	var names []string
	for _, kind := range tableKinds {
		names = append(names, lang.T(kind.name))
	}
	t.kinds = kit.NewSegments(func(i int) { t.choose(tableKind(i)) }, names...)
	head := kit.Column(6, kit.Row(8, t.kinds, kit.Stretch(), copier), panel.StatusLine(t.task, func() string { return t.task.Result.meaning }))
	content := kit.Column(0, kit.Pad(14, 10, head), kit.Rule(), grid)
	t.task.OnStatus(func() { kit.Relayout(content) })
	t.Tab = desk.Tab{Title: lang.T("Tables"), Wide: true, Content: kit.NewSurface(scene.Paper, scene.None, 0, content), OnClose: func() { t.task.Follow(false) }}
	return t
}

func (t *tableTab) choose(kind tableKind) {
	t.kinds.Set(int(kind))
	t.task.SetWork(fill(kind))
	t.task.Follow(true)
}

func fill(kind tableKind) func(context.Context, desk.Run[filled]) (filled, error) {
	const mostCells = 1_000_000
	return func(ctx context.Context, r desk.Run[filled]) (f filled, err error) {
		_, g, err := explored(ctx, r)
		if err != nil {
			return f, err
		}
		lazy, err := tableKinds[kind].of(g)
		if err != nil {
			return f, err
		}
		var rows [][]words.Text
		for len(rows) < min(lazy.Rows, mostCells/len(lazy.Header)) && ctx.Err() == nil {
			row := make([]words.Text, len(lazy.Header))
			for column := range row {
				row[column] = lazy.Cell(len(rows), column)
			}
			rows = append(rows, row)
		}
		cell := func(row, column int) words.Text { return rows[row][column] }
		f = filled{table.Table{Header: lazy.Header, Rows: len(rows), Cell: cell}, lang.T("A Moore machine. %s", tableKinds[kind].meaning)}
		if g.Mealy() {
			f.meaning = lang.T("A Mealy machine. %s", tableKinds[kind].meaning)
		}
		if len(rows) < lazy.Rows {
			f.meaning += " " + lang.T("Only the first %s of %s are shown and copied.", words.Number(len(rows)), words.Count(lazy.Rows, "row"))
		}
		if !g.Complete {
			f.meaning += " " + lang.T("The search was cut short, so states are missing.")
		}
		return f, nil
	}
}
