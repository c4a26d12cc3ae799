package window

import (
	"fmt"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/model/words"
)

func (w *Window) viewCommands() []desk.Command {
	zoom := func(name, keys string, act func(*view.Viewport)) desk.Command {
		return desk.Command{Menu: "View", Name: words.Phrase(name), Keys: keys,
			Applies: func(*desk.Sheet) bool { return w.current.viewport() != nil },
			Run:     func(*desk.Sheet) { act(w.current.viewport()) }}
	}
	theme := func(name, value string) desk.Command {
		return desk.Command{Menu: "View/Theme", Name: words.Phrase(name), Anytime: true,
			Checked: func(*desk.Sheet) bool { return w.app.Preferences().String(themeKey) == value },
			Run:     func(*desk.Sheet) { w.app.Preferences().SetString(themeKey, value); w.applyTheme() }}
	}
	several := func(*desk.Sheet) bool { return len(w.tabs) > 1 }
	return []desk.Command{
		zoom(lang.T("Zoom In"), "Ctrl+= Ctrl+Shift+=", func(v *view.Viewport) { v.SetZoom(v.Zoom() * 1.25) }),
		zoom(lang.T("Zoom Out"), "Ctrl+-", func(v *view.Viewport) { v.SetZoom(v.Zoom() / 1.25) }),
		zoom(lang.T("Actual Size"), "Ctrl+0", func(v *view.Viewport) { v.SetZoom(1) }),
		zoom(lang.T("Fit"), "F", (*view.Viewport).Fit),
		{Menu: "View", Name: "Snap to Grid", Keys: "G", Divided: true, Anytime: true, Checked: func(*desk.Sheet) bool { return w.snaps() },
			Run: func(*desk.Sheet) {
				w.app.Preferences().SetBool(snapKey, !w.snaps())
				for _, t := range w.tabs {
					if t.onCanvas() {
						t.page.sheet.Editor.SetSnap(w.snaps())
					}
				}
			}},
		theme(lang.T("System Theme"), ""), theme(lang.T("Light Theme"), lang.T("Light")), theme(lang.T("Dark Theme"), lang.T("Dark")),
		{Menu: "View", Name: "Next Tab", Keys: "Ctrl+Tab Ctrl+Next", Divided: true, Anytime: true, Applies: several, Run: func(*desk.Sheet) { w.cycleTabs(1) }},
		{Menu: "View", Name: "Previous Tab", Keys: "Ctrl+Shift+Tab Ctrl+Prior", Anytime: true, Applies: several, Run: func(*desk.Sheet) { w.cycleTabs(-1) }},
	}
}

// panelCommands open the panels, and are followed by those that the panels bring.
func (w *Window) panelCommands() (list []desk.Command) {
	for i, spec := range panels() {
		list = append(list, desk.Command{
			Menu: "Analyze", Name: spec.Name + " Panel", Keys: fmt.Sprint("Ctrl+", i+1),
			Checked: func(*desk.Sheet) bool { return w.side.chosen == string(spec.Name) },
			Run:     func(*desk.Sheet) { w.side.toggle(lang.T(spec.Name)) },
		})
	}
	for _, spec := range panels() {
		list = append(list, spec.Commands...)
	}
	return list
}
