package window

import (
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
)

func (w *Window) helpCommands() []desk.Command {
	return []desk.Command{
		{Menu: "Help", Name: "Keys and Gestures", Keys: "F1", Anytime: true, Run: func(*desk.Sheet) { w.showShortcuts() }},
		{Menu: "Help", Name: "About Jeton", Anytime: true, Run: func(*desk.Sheet) {
			w.stage.Ask(lang.T("Jeton %s", w.version), lang.T("A Petri net editor that checks the net while you draw it."), kit.Answer{Text: lang.T("Close")})
		}},
	}
}

var gestures = [][2]string{
	{"Add a place", "Double-click"},
	{"Draw an arc", "Drag from a rim"},
	{"Arc to a new node", "Drop it on empty canvas"},
	{"Tokens or weight", "Select, type a number"},
	{"Rename", "Double-click"},
	{"Bend an arc", "Drag it"},
	{"Remove a bend", "Double-click it"},
	{"Move an arc's end", "Select, drag the end"},
	{"Add to the selection", "Shift+click"},
	{"Nudge", "Arrows; finer with Shift"},
	{"Zoom", "Wheel"},
	{"Pan", "Middle or Space+drag"},
}

func (w *Window) showShortcuts() {
	row := func(what, how string) fyne.CanvasObject {
		return kit.Row(8, kit.Stretch(kit.Clipped(what, kit.Body)), kit.Label(how, kit.Small))
	}
	groups := map[string]*fyne.Container{"Canvas": kit.Column(2, kit.Label(lang.T("Canvas"), kit.Heading))}
	for _, g := range gestures {
		groups["Canvas"].Add(row(g[0], g[1]))
	}
	for _, c := range w.commands.list {
		menu, _, _ := strings.Cut(lang.T(c.Menu), "/")
		if groups[menu] == nil {
			groups[menu] = kit.Column(2, kit.Label(menu, kit.Heading))
		}
		if c.Keys != "" {
			groups[menu].Add(row(strings.TrimSuffix(lang.T(c.Name), "…"), spellKeys(c.Keys)))
		}
	}
	columns := kit.TopRow(28)
	for _, names := range [][]string{{lang.T("Canvas"), lang.T("Net")}, {lang.T("Edit"), lang.T("Simulate"), lang.T("File")}, {lang.T("View"), lang.T("Analyze"), lang.T("Help")}} {
		column := kit.Column(12)
		for _, name := range names {
			column.Add(groups[name])
		}
		columns.Add(kit.Stretch(column))
	}
	var d *kit.Dialog
	done := kit.NewButton(kit.Primary, lang.T("Close"), "", func() { d.Close() })
	d = w.stage.Dialog(lang.T("Keys and gestures"), 900, kit.Column(4, columns, kit.Row(0, kit.Stretch(), done)))
	d.Focus(done)
}
