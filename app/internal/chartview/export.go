package chartview

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/chart"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
)

// Button returns a small button that drops down [View.MenuItems].
func (v *View) Button() *kit.Button {
	b := kit.SmallIconButton("save", lang.T("%s: enlarge or export", v.name), nil)
	b.OnTap = func() { kit.Menu(b, v.MenuItems()...) }
	return b
}

// MenuItems returns the ways to get the chart out of its place.
func (v *View) MenuItems() []*fyne.MenuItem {
	return []*fyne.MenuItem{
		fyne.NewMenuItem(lang.T("Open in a Tab"), v.OpenTab),
		fyne.NewMenuItem(lang.T("Export as a Picture…"), v.ExportPicture),
		fyne.NewMenuItem(lang.T("Export as CSV…"), v.ExportCSV),
		fyne.NewMenuItem(lang.T("Copy the Figures"), v.copy),
	}
}

// OpenTab shows the chart in a tab, which follows [View.Set].
func (v *View) OpenTab() {
	if v.tab == nil {
		large := NewScrolling(v.sheet, v.name)
		large.OnTap = v.OnTap
		large.Set(v.chart)
		tools := kit.Row(6, kit.Stretch(kit.Clipped(lang.T(v.name), kit.Title)),
			kit.NewButton(kit.Outlined, lang.T("Picture…"), "save", v.ExportPicture),
			kit.NewButton(kit.Outlined, "CSV…", "save", v.ExportCSV),
			kit.NewButton(kit.Outlined, lang.T("Copy"), "copy", v.copy))
		v.large, v.tab = &large.View, &desk.Tab{
			Title:   lang.T(v.name),
			Content: kit.NewSurface(scene.Paper, scene.None, 0, kit.Pad(16, 12, kit.Column(8, tools, kit.Stretch(large)))),
			OnClose: func() { v.large, v.tab = nil, nil },
		}
	}
	v.sheet.ShowTab(v.sheet, v.tab)
}

// InTab reports whether the view's tab is open.
func (v *View) InTab() bool { return v.tab != nil }

func (v *View) full() *chart.Chart {
	if v.Full != nil {
		return v.Full()
	}
	return v.chart
}

//lang:fixed it names files
func (v *View) stem() string {
	return v.sheet.Doc.Stem() + "-" + strings.ReplaceAll(strings.ToLower(v.name.String()), " ", "-")
}

// ExportPicture asks for a picture file, and writes the chart with all its lanes.
func (v *View) ExportPicture() {
	// A running chart changes, so it is drawn now in both languages.
	scenes := map[*words.Language]*scene.Scene{}
	for _, l := range []*words.Language{nil, lang.French.Language()} {
		scenes[l] = v.chart.Draw(v.chart.Size(), 0, l).Scene
	}
	v.sheet.ExportPicture(v.stem(), func(_ context.Context, l *words.Language) (*scene.Scene, error) { return scenes[l], nil })
}

// ExportCSV asks for a file, and writes the figures of the chart.
func (v *View) ExportCSV() {
	c := v.full()
	v.sheet.Export(lang.T("Export the figures"), v.stem(), []kit.FileType{{Name: "CSV", Extension: ".csv"}},
		func(string) ([]byte, error) { return []byte(tableOf(c).CSV()), nil })
}

func (v *View) copy() { v.sheet.Copy(lang.T("the figures"), tableOf(v.full()).TSV(lang.Current())) }

// tableOf returns a row for each bar or point of a chart.
func tableOf(c *chart.Chart) table.Table {
	var rows [][]words.Text
	headed := func(header ...words.Text) table.Table {
		return table.Table{Header: header, Rows: len(rows), Cell: func(row, column int) words.Text { return rows[row][column] }}
	}
	if len(c.Lanes) > 0 {
		for _, lane := range c.Lanes {
			for _, b := range lane.Bars {
				kind, value := c.Looks[b.Look], words.Plain(b.Text)
				if lane.Signal {
					kind = "high##signal"
				} else if b.Look == chart.Shaded {
					value = number(b.Share)
				}
				rows = append(rows, []words.Text{words.Plain(lane.Name), number(b.From), number(b.To), words.Say(kind), value})
			}
		}
		return headed(words.Say("name"), words.Say("from"), words.Say("to"), words.Say("kind"), words.Say("value"))
	}
	header := []words.Text{words.Say("name"), c.X.Title, c.Y.Title}
	if slices.ContainsFunc(c.Series, func(s chart.Series) bool {
		return slices.ContainsFunc(s.Points, func(p chart.Point) bool { return p.Spread > 0 })
	}) {
		header = append(header, words.Say("plus or minus"))
	}
	for _, s := range c.Series {
		for _, p := range s.Points {
			rows = append(rows, []words.Text{s.Name, number(p.X), number(p.Y), number(p.Spread)})
		}
	}
	return headed(header...)
}

func number(x float64) words.Text {
	if math.IsNaN(x) {
		return words.Text{}
	}
	return words.Decimal(strconv.FormatFloat(x, 'g', 15, 64))
}
