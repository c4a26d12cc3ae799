package graphtab

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/dot"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
)

func (t *Tab) fileName() string { return strings.ReplaceAll(strings.ToLower(t.spec.Title), " ", "-") }

func (t *Tab) offerExports() {
	s, g, stem := t.sheet, t.graph, t.sheet.Doc.Stem()+"-"+t.fileName()
	file := func(text, suffix string, kind kit.FileType, encode func() []byte) *fyne.MenuItem {
		return fyne.NewMenuItem(text+"…", func() {
			s.Export(lang.T("Export the graph"), stem+suffix, []kit.FileType{kind}, func(string) ([]byte, error) { return encode(), nil })
		})
	}
	picture := fyne.NewMenuItem(lang.T("Picture…"), func() { s.ExportPicture(stem, t.picture.view.Scene()) })
	if picture.Disabled = t.picture.drawing == nil; t.mode == tabled {
		picture.Label = lang.T("Picture of the Neighborhood…")
	}
	csv := kit.FileType{Name: "CSV", Extension: ".csv"}
	kit.Menu(t.export, picture,
		file(lang.T("Graph as DOT"), "", kit.FileType{Name: lang.T("Graphviz"), Extension: ".dot"}, func() []byte { return dot.Encode(t.spec.Title, g.whole(true)) }),
		file(lang.T("Nodes as CSV"), "-nodes", csv, func() []byte {
			all := make([]int, g.Len())
			for i := range all {
				all[i] = i
			}
			return []byte(g.nodeTable(all).CSV())
		}),
		file(lang.T("Edges as CSV"), "-edges", csv, func() []byte { return []byte(g.edgeTable().CSV()) }))
}

// nodeTable has a column for each place. It is for one goroutine at a time.
func (s *survey) nodeTable(nodes []int) table.Table {
	header := []string{lang.T("Node"), lang.T("Kind")}
	for _, p := range s.net.Places {
		header = append(header, p.Name)
	}
	if slices.ContainsFunc(nodes, func(i int) bool { return s.Node(i).Note != "" }) {
		header = append(header, lang.T("Note"))
	}
	n, at := Node{}, -1
	return table.Table{Header: words.Names(header...), Rows: len(nodes), Cell: func(row, column int) words.Text {
		if row != at {
			n, at = s.Node(nodes[row]), row
		}
		switch p := column - 2; {
		case p < 0:
			return words.Plain([]string{n.Name, n.Kind.String()}[column])
		case p == len(n.Marking):
			return words.Plain(n.Note)
		case n.Marking[p] == scene.Omega:
			return words.Plain("ω")
		default:
			return words.Plain(strconv.FormatInt(n.Marking[p], 10))
		}
	}}
}

func (s *survey) edgeTable() table.Table {
	g := s.whole(false)
	return table.Table{Header: []words.Text{words.Say("From"), words.Say("Label"), words.Say("To")}, Rows: len(g.Edges), Cell: func(row, column int) words.Text {
		e := g.Edges[row]
		return words.Plain([]string{g.Nodes[e.From].Name, e.Label, g.Nodes[e.To].Name}[column])
	}}
}
