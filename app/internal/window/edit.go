package window

import (
	"slices"
	"strings"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

func playing(s *desk.Sheet) bool { return s != nil && s.Player() != nil }

// editing reports whether the canvas is in front and not being played.
func (w *Window) editing(s *desk.Sheet) bool { return w.current.onCanvas() && !playing(s) }

// selecting returns a test for at least this many selected items that suit.
func (w *Window) selecting(least int, suits func(model.Item) bool) func(*desk.Sheet) bool {
	return func(s *desk.Sheet) bool { return w.editing(s) && s.Editor.Selects(least, suits) }
}

func is[T model.Item](item model.Item) bool {
	_, ok := item.(T)
	return ok
}

func isNode(item model.Item) bool    { return is[model.Place](item) || is[model.Transition](item) }
func isMovable(item model.Item) bool { return isNode(item) || is[model.Note](item) }

func (w *Window) editCommands() []desk.Command {
	anything, movable := w.selecting(1, is[model.Item]), w.selecting(1, isMovable)
	return []desk.Command{
		{Menu: "Edit", Name: "Undo", Keys: "Ctrl+Z", Run: func(s *desk.Sheet) { s.Doc.Undo() },
			Applies: func(s *desk.Sheet) bool { _, ok := s.Doc.Undoable(); return ok && w.editing(s) }},
		{Menu: "Edit", Name: "Redo", Keys: "Ctrl+Y Ctrl+Shift+Z", Run: func(s *desk.Sheet) { s.Doc.Redo() },
			Applies: func(s *desk.Sheet) bool { _, ok := s.Doc.Redoable(); return ok && w.editing(s) }},
		{Menu: "Edit", Name: "Cut", Keys: "Ctrl+X", Divided: true, Applies: movable, Run: func(s *desk.Sheet) {
			if w.copySelection(s) {
				s.Change(lang.T("Cut"), func(e *model.Edit) { e.Delete(s.Editor.Selection()...) })
			}
		}},
		{Menu: "Edit", Name: "Copy", Keys: "Ctrl+C", Applies: movable, Run: func(s *desk.Sheet) { w.copySelection(s) }},
		{Menu: "Edit", Name: "Paste", Keys: "Ctrl+V", Applies: w.editing, Run: w.paste},
		{Menu: "Edit", Name: "Duplicate", Keys: "Ctrl+D", Applies: movable, Run: func(s *desk.Sheet) {
			if part, ok := extract(s); ok {
				insert(s, lang.T("Duplicate"), part, scene.Snap(scene.Pt(scene.Draw(part).Scene(scene.Overlay{}).Bounds.Size().X+30, 0)))
			}
		}},
		{Menu: "Edit", Name: "Delete", Keys: "Delete BackSpace", Applies: anything, Run: func(s *desk.Sheet) {
			s.Change(lang.T("Delete"), func(e *model.Edit) { e.Delete(s.Editor.Selection()...) })
		}},
		{Menu: "Edit", Name: "Select All", Keys: "Ctrl+A", Divided: true, Applies: w.editing, Run: func(s *desk.Sheet) {
			s.Editor.Select(s.Editor.Drawing().Within(s.Editor.Scene().Bounds)...)
		}},
		{Menu: "Edit", Name: "Rename", Keys: "F2 Return", Run: func(s *desk.Sheet) { s.Editor.Rename(s.Editor.Selection()[0]) },
			Applies: func(s *desk.Sheet) bool { return movable(s) && !s.Editor.Selects(2, is[model.Item]) }},
		{Menu: "Edit", Name: "Set the Weight", Keys: "F2 Return", Run: func(s *desk.Sheet) { s.Editor.Rename(s.Editor.Selection()[0]) },
			Applies: func(s *desk.Sheet) bool {
				return w.selecting(1, is[model.Arc])(s) && !s.Editor.Selects(2, is[model.Item])
			}},
		{Menu: "Edit", Name: "Show in Inspector", Applies: anything, Run: func(*desk.Sheet) { w.ShowPanel("Inspect") }},
		{Menu: "Edit", Name: "Deselect", Keys: "Escape", Applies: func(*desk.Sheet) bool { return w.current.onCanvas() }, Run: func(s *desk.Sheet) {
			w.current.page.stopArranging()
			s.Light(scene.Overlay{})
			s.Editor.Select()
			s.Play(nil)
			s.Editor.SetTool(tools[0].tool)
		}},
		{Menu: "Edit", Name: "Find a Node or Command…", Keys: "Ctrl+K Ctrl+F", Divided: true, Anytime: true, Run: func(*desk.Sheet) { w.showPalette() }},
	}
}

func extract(s *desk.Sheet) (*model.Net, bool) {
	part, err := s.Net().Extract(s.Editor.Selection())
	if err == nil {
		part, err = s.Root().Equip(part)
	}
	if err != nil {
		s.Refused(err)
	}
	return part, err == nil
}

// copySelection puts it on the clipboard as the text of a net.
func (w *Window) copySelection(s *desk.Sheet) bool {
	part, ok := extract(s)
	if ok {
		w.app.Clipboard().SetContent(format.Text(part))
	}
	return ok
}

// paste takes the text of a net, from Jeton or from anywhere. It lands under the
// pointer; if that is elsewhere, where it was copied from, provided that is in view.
func (w *Window) paste(s *desk.Sheet) {
	text := w.app.Clipboard().Content()
	if strings.TrimSpace(text) == "" {
		w.Refused(words.Errorf("the clipboard is empty"))
		return
	}
	file, err := format.Read("", []byte(text))
	if err != nil {
		w.Refused(words.Errorf("the clipboard holds no net that can be read (%w)", err))
		return
	}
	if file.Warnings != nil {
		w.Notify(strings.Join(file.Warnings, " "))
	}
	unplaced, part := layout.Unplaced(file.Net), layout.Complete(file.Net)
	bounds := scene.Draw(part).Scene(scene.Overlay{}).Bounds
	var offset scene.Point
	if target, pointed := s.Editor.Target(); pointed || unplaced || !s.Editor.InView().Overlaps(bounds) {
		offset = scene.Snap(target.Sub(bounds.Center()))
	}
	insert(s, lang.T("Paste"), part, offset)
}

// insert steps further down and to the right for as long as the new nodes would
// hide those that are there.
func insert(s *desk.Sheet, label string, part *model.Net, offset scene.Point) {
	taken := map[scene.Point]bool{}
	for id := range s.Net().Limit() {
		if at, ok := s.Net().Position(id); ok {
			taken[at] = true
		}
	}
	var positions []scene.Point
	for id := range part.Limit() {
		if at, ok := part.Position(id); ok {
			positions = append(positions, at)
		}
	}
	for slices.ContainsFunc(positions, func(at scene.Point) bool { return taken[at.Add(offset)] }) {
		offset = offset.Add(scene.Pt(50, 50))
	}
	var added []model.ID
	if err := s.Edit(label, func(e *model.Edit) error { added = e.Insert(part, offset); return nil }); err != nil {
		s.Refused(err)
		return
	}
	s.Editor.Select(added...)
	s.Editor.RevealItems(added)
}
