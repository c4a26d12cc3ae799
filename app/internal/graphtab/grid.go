package graphtab

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
)

const (
	kindWidth = 104 // leaves room for a kind that only a few rows have
	// If the first marking has more characters than this, rows give their change from it.
	longestSpelled = 40
)

// A grid is a table of nodes that never scrolls sideways, and whose selection follows
// the arrow keys.
type grid struct {
	widget.Table
	at        widget.TableCellID
	nameWidth float32
}

// newGrid calls choose with the row that is selected.
func newGrid(s *survey, nodes []int, choose func(row int)) *grid {
	first := s.Node(0)
	heading, brief := words.Say("Marking"), len([]rune(lang.Show(s.marking(first)))) > longestSpelled
	if brief {
		heading = words.Say("Marking, as its change from %s", first.Name)
	}
	plain := kit.Grid(table.Table{Header: []words.Text{words.Say("Node"), words.Say("Kind"), heading}, Rows: len(nodes), Cell: func(row, column int) words.Text {
		n := s.Node(nodes[row])
		if column < 2 {
			return n.cell(column)
		}
		text := lang.Show(s.marking(n))
		if brief && nodes[row] > 0 {
			text = s.change(first, n)
		}
		if !n.Note.Empty() {
			text += "; " + strings.ReplaceAll(lang.Show(n.Note), "\n", "; ")
		}
		return words.Plain(scene.Shorten(text, 300))
	}}, nil)
	g := &grid{nameWidth: max(kit.Body.Width(s.Node(s.Len()-1).Name)+24, 60)}
	g.Length, g.CreateCell, g.UpdateCell = plain.Length, plain.CreateCell, plain.UpdateCell
	g.ShowHeaderRow, g.CreateHeader, g.UpdateHeader = true, plain.CreateHeader, plain.UpdateHeader
	g.OnSelected = func(id widget.TableCellID) {
		g.at = id
		choose(id.Row)
	}
	g.ExtendBaseWidget(g)
	g.SetColumnWidth(0, g.nameWidth)
	g.SetColumnWidth(1, kindWidth)
	return g
}

// Resize gives the markings the room that is left.
func (g *grid) Resize(size fyne.Size) {
	g.SetColumnWidth(2, max(size.Width-g.nameWidth-kindWidth-3*theme.Padding(), 60))
	g.Table.Resize(size)
}

// Tapped takes the keyboard too, which the toolkit's table fails to do once embedded.
func (g *grid) Tapped(ev *fyne.PointEvent) {
	g.Table.Tapped(ev)
	if c := fyne.CurrentApp().Driver().CanvasForObject(g); c != nil {
		c.Focus(g)
	}
}

// TypedKey moves the selection, where the toolkit would move only its focus.
func (g *grid) TypedKey(ev *fyne.KeyEvent) {
	const page = 10
	rows, _ := g.Length()
	by := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page, fyne.KeyHome: -rows, fyne.KeyEnd: rows} //lang:fixed the names of keys
	if step := by[ev.Name]; step != 0 {
		g.Select(widget.TableCellID{Row: max(0, min(g.at.Row+step, rows-1)), Col: g.at.Col})
	}
}

// change spells the tokens that one node has gained and lost since another, as in
// "+Busy −2·Idle".
func (s *survey) change(from, to Node) string {
	var gains, losses []string
	for p, now := range to.Marking {
		name, before := s.net.Places[p].Name, from.Marking[p]
		term := func(k int64) string {
			if k == 1 {
				return name
			}
			return strconv.FormatInt(k, 10) + "·" + name
		}
		switch {
		case now == before:
		case now == scene.Omega:
			gains = append(gains, "+ω·"+name)
		case now > before:
			gains = append(gains, "+"+term(now-before))
		default:
			losses = append(losses, "−"+term(before-now))
		}
	}
	if gains == nil && losses == nil {
		return lang.T("no change")
	}
	return strings.Join(slices.Concat(gains, losses), "  ")
}
