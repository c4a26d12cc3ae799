package window

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/document"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/scene"
)

// A page is a sheet with what the window keeps for it.
type page struct {
	sheet     *desk.Sheet
	panels    map[string]*openPanel
	arranging context.CancelFunc // nil unless a layout is under way
	slow      bool               // it has gone on long enough to be announced
}

type openPanel struct {
	panel.Panel
	drawn  bool
	scroll *container.Scroll
}

func (p *page) title() string {
	if p.sheet.Doc.Dirty() {
		return p.sheet.Doc.Title() + " •"
	}
	return p.sheet.Doc.Title()
}

// A tab shows a page's canvas, a result that belongs to a page, or the start page.
type tab struct {
	page   *page     // nil for the start page
	result *desk.Tab // nil for a canvas
}

func (t *tab) onCanvas() bool { return t != nil && t.result == nil }

func (t *tab) title() string {
	if t.onCanvas() {
		return t.page.title()
	}
	return t.result.Title
}

func (t *tab) viewport() *view.Viewport {
	if t.onCanvas() {
		return &t.page.sheet.Editor.Viewport
	}
	return t.result.Viewport
}

func (w *Window) findTab(match func(*tab) bool) *tab {
	if i := slices.IndexFunc(w.tabs, match); i >= 0 {
		return w.tabs[i]
	}
	return nil
}

// open puts a document on a new sheet, in place of the start page.
func (w *Window) open(doc *document.Document) *desk.Sheet {
	if w.vault != nil {
		w.vault.Keep(doc)
	}
	s := desk.NewSheet(w, doc)
	s.Editor.SetSnap(w.snaps())
	t := &tab{page: &page{sheet: s, panels: map[string]*openPanel{}}}
	w.side.prepare(t.page)
	s.On(desk.Rewritten, func() {
		if label, _ := doc.Undoable(); label == "Reload" && !doc.Dirty() && w.Sheet() == s {
			w.Notify(lang.T("Loaded the new version of %s.", doc.Title()))
		}
	})
	s.On(desk.Changed|desk.Reselected|desk.Played, func() {
		if w.Sheet() == s {
			w.sync()
		} else {
			w.strip.sync()
		}
	})
	w.tabs = append(slices.DeleteFunc(w.tabs, func(t *tab) bool { return t.page == nil }), t)
	w.turnTo(t)
	s.Editor.Fit()
	if doc.Bare() {
		w.arrange(t.page)
	}
	return s
}

func (w *Window) turnTo(t *tab) {
	if w.current.onCanvas() {
		w.Sheet().Editor.Settle()
	}
	w.Canvas().Unfocus()
	w.current = t
	if v := t.viewport(); v != nil {
		v.OnZoom = w.toolbar.syncZoom
	}
	w.sync()
	if t.onCanvas() {
		kit.Fill(w.center, t.page.sheet.Editor)
	} else {
		kit.Fill(w.center, t.result.Content)
	}
	w.center.Refresh() // the theme may have changed while it was behind
}

// ShowTab implements [desk.Host].
func (w *Window) ShowTab(owner *desk.Sheet, result *desk.Tab) {
	owned := func(t *tab) bool { return t.page != nil && t.page.sheet == owner }
	t := w.findTab(func(t *tab) bool { return owned(t) && t.result == result })
	if t == nil {
		at := slices.IndexFunc(w.tabs, owned)
		if at < 0 {
			return
		}
		t = &tab{w.tabs[at].page, result}
		for at < len(w.tabs) && owned(w.tabs[at]) {
			at++
		}
		w.tabs = slices.Insert(w.tabs, at, t)
	}
	if t != w.current {
		w.turnTo(t)
	} else {
		w.sync()
	}
}

func (w *Window) cycleTabs(by int) {
	w.turnTo(w.tabs[(slices.Index(w.tabs, w.current)+by+len(w.tabs))%len(w.tabs)])
}

// closeTab asks about unsaved work first.
func (w *Window) closeTab(t *tab) {
	if t.onCanvas() {
		w.settleWork(t, func() { w.removeTab(t) })
	} else {
		w.removeTab(t)
	}
}

func (w *Window) removeTab(closed *tab) {
	at := slices.Index(w.tabs, closed)
	w.tabs = slices.DeleteFunc(w.tabs, func(t *tab) bool {
		gone := t == closed || closed.onCanvas() && t.page == closed.page
		if gone && t.result != nil && t.result.OnClose != nil {
			t.result.OnClose()
		}
		return gone
	})
	switch {
	case len(w.tabs) == 0:
		w.showStart()
	case slices.Contains(w.tabs, w.current):
		w.sync()
	case closed.onCanvas():
		w.turnTo(w.tabs[min(at, len(w.tabs)-1)])
	default:
		w.turnTo(w.tabs[max(at-1, 0)])
	}
	if closed.onCanvas() {
		closed.page.stopArranging()
		closed.page.sheet.Close()
	}
}

// A tabStrip is the row of tabs.
type tabStrip struct {
	w       *Window
	content fyne.CanvasObject
	row     *fyne.Container
	scroll  *container.Scroll
	shown   []tabState
}

type tabState struct {
	tab     *tab
	title   string
	current bool
}

func newTabStrip(w *Window) *tabStrip {
	s := &tabStrip{w: w, row: kit.FullRow(0)}
	s.scroll = container.NewHScroll(s.row)
	s.content = kit.NewSurface(scene.Surface, scene.None, 0, kit.Sized(0, 32, s.scroll))
	return s
}

func (s *tabStrip) sync() {
	var states []tabState
	for _, t := range s.w.tabs {
		states = append(states, tabState{t, t.title(), t == s.w.current})
	}
	if slices.Equal(states, s.shown) {
		return
	}
	s.shown, s.row.Objects = states, nil
	var current fyne.CanvasObject
	for _, state := range states {
		head := s.head(state)
		if s.row.Objects = append(s.row.Objects, head); state.current {
			current = head
		}
	}
	s.row.Objects = append(s.row.Objects, kit.Row(0, kit.SmallIconButton("add", lang.T("New net (Ctrl+N)"), func() { s.w.Run("New") })))
	s.row.Resize(s.row.MinSize().Max(s.scroll.Size()))
	kit.Relayout(s.row)
	if width := s.scroll.Size().Width; width > 0 {
		s.scroll.Offset.X = max(0, min(s.scroll.Offset.X, current.Position().X), current.Position().X+current.Size().Width-width)
	}
	s.scroll.Refresh()
}

func (s *tabStrip) head(state tabState) fyne.CanvasObject {
	style, ground, line := kit.Body.In(scene.Muted), scene.None, scene.None
	if state.current {
		style, ground, line = kit.Body, scene.Paper, scene.Accent
	}
	row := kit.Row(4, kit.Pad(5, 0), kit.Label(scene.Shorten(state.title, 40), style), kit.Pad(2, 0))
	if state.tab.page != nil || len(s.w.tabs) > 1 {
		row.Add(kit.SmallIconButton("close", "", func() { s.w.closeTab(state.tab) }))
	}
	choice := kit.NewChoice(kit.Pad(2, 0, row), func() { s.w.turnTo(state.tab) })
	if state.tab.onCanvas() {
		choice.Tip = state.tab.page.sheet.Doc.Path()
	}
	return kit.NewSurface(ground, scene.None, 0, kit.Column(0, kit.Stretch(choice), kit.NewSurface(line, scene.None, 0, kit.Pad(0, 1))))
}
