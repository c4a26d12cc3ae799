package colors

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/colored"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// invariants lists the semiflows of the underlying net, of its projections and of the
// unfolding, in groups that involve the same colored nodes.
type invariants struct {
	kit.Surface // the part that folds away

	p        *colors
	content  fyne.CanvasObject
	rows     *fyne.Container
	task     *desk.Task[survey]
	side     linear.Side
	unfolded bool
	asked    *flat.Net // the net of the latest run, for this side
}

// A survey holds the groups of one side.
type survey struct {
	side   linear.Side
	groups []group
	notes  []words.Text
}

type group struct {
	colored.Group
	counting words.Text // which net it is of
	first    bool       // of that net
}

func newInvariants(p *colors) *invariants {
	v := &invariants{p: p, rows: kit.Column(4), side: linear.Places}
	v.task = desk.NewTask[survey](p.sheet, nil, v.list)
	sides := kit.NewSegments(func(i int) {
		v.side, v.asked = []linear.Side{linear.Places, linear.Transitions}[i], nil
		v.follow()
	}, lang.T("Places"), lang.T("Transitions"))
	v.Init(v, kit.Column(6, panel.Inset(kit.Flow(0, sides), panel.StatusLine(v.task, v.summary)), v.rows))
	v.content = kit.Section(lang.T("Invariants"), &v.unfolded, v)
	p.sheet.On(desk.Rewritten, v.follow)
	return v
}

// Show is called when the section unfolds.
func (v *invariants) Show() {
	v.Surface.Show()
	v.follow()
}

// follow works the invariants out, if they can be seen and are not at hand.
func (v *invariants) follow() {
	s, side := v.p.sheet, v.side
	if !v.p.open || !v.unfolded || !isColored(s) || v.asked == s.Flat() {
		return
	}
	v.asked = s.Flat()
	whole, obstacle := s.Whole(), s.Obstacle()
	v.task.SetWork(func(ctx context.Context, r desk.Run[survey]) (survey, error) {
		system, err := color.Compile(whole)
		if err != nil {
			return survey{}, err
		}
		found := survey{side: side}
		projections, err := colored.Projections(ctx, system)
		if err != nil {
			found.notes = append(found.notes, words.Say("There is no underlying net: %s.", err))
		}
		for _, p := range projections {
			counting := words.Say("Counting colors of %s", p.Set)
			if p.Set == "" {
				counting = words.Say("Counting tokens")
			}
			found.add(ctx, counting, whole, p.Net, r.Budget)
		}
		if obstacle != nil {
			found.notes = append(found.notes, words.Say("There are none color by color: %s.", obstacle))
		} else if found.add(ctx, words.Say("Color by color"), whole, r.Net, r.Budget); r.Net.Pruned {
			found.notes = append(found.notes, words.Say(expand.PrunedNote))
		}
		return found, nil
	})
}

func (s *survey) add(ctx context.Context, counting words.Text, whole *model.Net, n *flat.Net, budget analysis.Budget) {
	family := linear.Semiflows(ctx, n, s.side, 0, budget)
	for i, g := range colored.Grouped(whole, n, s.side, family.Semiflows) {
		s.groups = append(s.groups, group{g, counting, i == 0})
	}
	if !family.Complete {
		s.notes = append(s.notes, words.Say("%s, there may be more.", counting))
	}
}

func (v *invariants) summary() string {
	switch {
	case !v.task.Fresh():
		return ""
	case len(v.task.Result.groups) == 0:
		return lang.T("No semiflow was found.")
	case v.task.Result.side == linear.Places:
		return lang.T("Each sum of tokens is constant.")
	}
	return lang.T("Each set of firings leaves what is counted as it was.")
}

func (v *invariants) list() {
	const mostAlike, longest = 20, 150
	if !v.task.Fresh() {
		kit.Fill(v.rows)
		return
	}
	v.p.light(nil)
	groups, others := v.task.Result.groups, map[int]*kit.Text{}
	brief := func(i int) string { return lang.T("and %d more on these nodes", len(groups[i].Invariants)-1) }
	kit.Fill(v.rows, kit.List(len(groups), func(i int) fyne.CanvasObject {
		row := kit.Column(2)
		if groups[i].first {
			row.Add(kit.Clipped(lang.Show(groups[i].counting), kit.Type{Size: kit.Small.Size, Bold: true, Ink: scene.Muted}))
		}
		if row.Add(kit.Paragraph(scene.Shorten(groups[i].Invariants[0], longest), kit.Body)); len(groups[i].Invariants) > 1 {
			others[i] = kit.Paragraph(brief(i), kit.Small)
			row.Add(others[i])
		}
		return row
	}, func(chosen int) {
		for i, text := range others {
			text.Set(brief(i), kit.Small)
		}
		if v.p.light(nil); chosen < 0 {
			return
		}
		g := groups[chosen]
		v.p.light(halos(scene.Accent, g.Nodes))
		if text := others[chosen]; text != nil {
			var lines []string
			for _, invariant := range g.Invariants[1:min(len(g.Invariants), mostAlike)] {
				lines = append(lines, scene.Shorten(invariant, longest))
			}
			if left := len(g.Invariants) - mostAlike; left > 0 {
				lines = append(lines, lang.T("Copy gives %s too.", words.Count(left, "other")))
			}
			text.Set(strings.Join(lines, "\n"), kit.Body)
		}
	}))
	for _, note := range v.task.Result.notes {
		v.rows.Add(panel.Inset(kit.Paragraph(lang.Show(note), kit.Small)))
	}
	if len(groups) > 0 {
		v.rows.Add(kit.Row(0, kit.Stretch(), panel.ExportButton(v.p.sheet, "invariants", func() table.Table { return tableOf(groups) })))
	}
}

func tableOf(groups []group) table.Table {
	var rows [][]words.Text
	for _, g := range groups {
		for _, invariant := range g.Invariants {
			rows = append(rows, []words.Text{g.counting, words.Plain(strings.Join(g.Names, ", ")), words.Plain(invariant)})
		}
	}
	return table.Table{Header: []words.Text{words.Say("Net"), words.Say("Nodes"), words.Say("Invariant")}, Rows: len(rows), Cell: func(row, column int) words.Text { return rows[row][column] }}
}
