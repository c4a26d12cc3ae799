package timing

import (
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

// A value is one figure. Its half width is 0 unless it comes from a simulation.
type value struct {
	clocked.Estimate
	text string
}

func exactly(x float64) value { return value{clocked.Estimate{Mean: x}, number(x, 6)} }

func estimated(e clocked.Estimate) value { return value{e, e.String()} }

// A column has a figure for each place, for each transition or for each measure.
type column struct {
	name, meaning string
	at            func(int) value
}

func columnOf(name, meaning string, values []float64) column {
	return column{name, meaning, func(i int) value { return exactly(values[i]) }}
}

// A block lists nodes or measures, with one of its columns at a time.
type block struct {
	noun      string // for the head of a copied table
	count     int
	name      func(int) string
	columns   []column
	intervals bool // the values are estimates
	// unfold, if not nil, makes the details of a selected row.
	unfold func(int) fyne.CanvasObject
}

func placeBlock(n *flat.Net, columns ...column) block {
	return block{noun: lang.T("Place"), count: len(n.Places), name: func(p int) string { return n.Places[p].Name }, columns: columns}
}

func transitionBlock(n *flat.Net, columns ...column) block {
	return block{noun: lang.T("Transition"), count: len(n.Transitions), name: func(t int) string { return n.Transitions[t].Name }, columns: columns}
}

func measureBlock(measures []timing.Measure) block {
	return block{
		noun: lang.T("Measure"), count: len(measures), name: func(i int) string { return measures[i].Name },
		columns: []column{{name: lang.T("Mean"), at: func(i int) value { return exactly(measures[i].Mean) }}},
	}
}

// table has all the columns, with more digits than the panel shows.
func (b block) table() table.Table {
	header, cells := []string{b.noun}, []func(int) string{b.name}
	for _, c := range b.columns {
		header, cells = append(header, c.name), append(cells, func(i int) string {
			v := c.at(i)
			if strings.Contains(v.text, "/") || math.IsInf(v.Mean, 0) {
				return v.text
			}
			return number(v.Mean, 10)
		})
		if b.intervals {
			header, cells = append(header, "±"), append(cells, func(i int) string { return number(c.at(i).HalfWidth, 4) })
		}
	}
	return table.Table{Header: words.Names(header...), Rows: b.count, Cell: func(i, column int) words.Text { return words.Plain(cells[column](i)) }}
}

// figures shows the results by measure, place and transition, and puts them on the
// net. The user's choice of columns outlasts a result.
type figures struct {
	lights  *lights
	content *fyne.Container
	toggle  *kit.Button
	chosen  map[string]string // by a block's noun

	net                           *flat.Net
	measures, places, transitions block
}

func newFigures(l *lights) *figures {
	f := &figures{lights: l, content: kit.Column(6), chosen: map[string]string{}}
	f.toggle = kit.NewButton(kit.Outlined, "", "", func() {
		l.onNet = !l.onNet
		l.sheet.ShowTab(l.sheet, nil)
		l.reset()
	})
	f.toggle.Tip = lang.T("The figures chosen below, as numbers and shading")
	return f
}

func (f *figures) set(n *flat.Net, measures, places, transitions block) {
	f.net, f.measures, f.places, f.transitions = n, measures, places, transitions
	f.fill()
}

func (f *figures) fill() {
	l := f.lights
	f.showToggle()
	f.toggle.SetEnabled(l.Current(f.net))
	kit.Fill(f.content,
		f.list(f.measures, func(int) {}),
		panel.Inset(kit.Flow(0, f.toggle)),
		f.list(f.transitions, func(t int) { l.nodes(scene.Accent, nil, []int{t}) }),
		f.list(f.places, func(p int) { l.nodes(scene.Accent, []int{p}, nil) }))
}

func (f *figures) showToggle() {
	if f.lights.onNet {
		f.toggle.Set(lang.T("Hide from the net"), "")
	} else {
		f.toggle.Set(lang.T("Show on the net"), "")
	}
}

func (f *figures) column(b block) column {
	return b.columns[max(slices.IndexFunc(b.columns, func(c column) bool { return c.name == f.chosen[b.noun] }), 0)]
}

func (f *figures) list(b block, light func(int)) fyne.CanvasObject {
	list := kit.Column(2)
	if b.count == 0 || b.columns == nil {
		list.Hide()
		return list
	}
	c, noun := f.column(b), strings.ToLower(b.noun)+"s"
	var title fyne.CanvasObject = kit.Label(c.name, kit.Heading)
	if b.noun == "Measure" {
		title = kit.Label(lang.T("Measures"), kit.Heading)
	} else if len(b.columns) > 1 {
		title = dropDown(c.name, func() (names []string) {
			for _, c := range b.columns {
				names = append(names, c.name)
			}
			return names
		}, func(i int) {
			f.chosen[b.noun] = b.columns[i].name
			f.fill()
			f.lights.reset()
		})
	}
	list.Add(kit.Row(0, kit.Pad(4, 0), title, kit.Stretch(), panel.CopyButton(f.lights.sheet, noun, b.table)))
	if c.meaning != "" {
		list.Add(panel.Inset(section.Remark(c.meaning)))
	}
	list.Add(f.lights.Rows(f.net, b.count, func(i int) fyne.CanvasObject { return pair(b.name(i), c.at(i).text) }, func(i int) fyne.CanvasObject {
		if light(i); b.unfold != nil {
			return b.unfold(i)
		}
		return nil
	}))
	return list
}

// shade adds the chosen columns as badges, each shaded by its share of the largest.
func (f *figures) shade(marks map[model.ID]scene.Mark) {
	add := func(b block, origin func(int) model.ID) {
		if b.columns == nil {
			return
		}
		c, most := f.column(b), 0.0
		for i := range b.count {
			if x := c.at(i).Mean; x > most && !math.IsInf(x, 0) {
				most = x
			}
		}
		for i := range b.count {
			v := c.at(i)
			if math.IsNaN(v.Mean) {
				marks[origin(i)] = scene.Mark{Badge: "?"}
				continue
			}
			badge := number(v.Mean, 3)
			if strings.Contains(v.text, "/") && len(v.text) <= 7 {
				badge = v.text
			}
			marks[origin(i)] = scene.Mark{Badge: badge, Fill: scene.Heat(v.Mean / most)}
		}
	}
	add(f.places, func(p int) model.ID { return f.net.Places[p].Origin })
	add(f.transitions, func(t int) model.ID { return f.net.Transitions[t].Origin })
}
