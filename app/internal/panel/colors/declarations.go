package colors

import (
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
)

// declarations lists those of the canvas's level. One at a time is edited, in its place.
type declarations struct {
	p       *colors
	content *fyne.Container
	rows    *fyne.Container
	shown   *model.Net // that the rows were built for

	editor  fyne.CanvasObject // nil while none is edited
	editing model.ID          // 0 for a new one
	level   string            // on which the editor was opened
}

func newDeclarations(p *colors) *declarations {
	d := &declarations{p: p, rows: kit.Column(0)}
	add := kit.NewButton(kit.Flat, lang.T("Add"), "add", nil)
	add.OnTap = func() {
		var items []*fyne.MenuItem
		for _, t := range templates {
			items = append(items, fyne.NewMenuItem(lang.T(t.name), func() { d.start(t) }))
		}
		kit.Menu(add, items...)
	}
	d.content = kit.Column(2, kit.Row(0, kit.Pad(4, 0), kit.Stretch(kit.Clipped(lang.T("Declarations"), kit.Heading)), add), d.rows)
	return d
}

func (d *declarations) show() {
	const longest = 240 // characters of a row
	n := d.p.sheet.Net()
	if d.shown != nil && d.shown.SameMeaning(n) {
		return
	}
	if _, ok := model.Get[model.Declaration](n, d.editing); !ok && d.editing != 0 || d.level != d.p.sheet.Subnet() {
		d.editor, d.editing = nil, 0
	}
	d.shown = n
	var rows []fyne.CanvasObject
	for x := range model.All[model.Declaration](n) {
		if x.ID == d.editing {
			rows = append(rows, d.editor)
			continue
		}
		lines := kit.Column(1)
		for i, line := range strings.Split(scene.Shorten(x.String(), longest), "\n") {
			lines.Add(kit.Row(0, kit.Pad(float32(7*min(i, 1)), 0), kit.Stretch(kit.Paragraph(strings.TrimSpace(line), kit.Body))))
		}
		if err := d.p.faults.about(x); err != nil {
			lines.Add(kit.TopRow(4, kit.NewIcon("no", scene.Bad, 16), kit.Stretch(kit.Paragraph(view.Reason(err), kit.Small.In(scene.Bad)))))
		}
		rows = append(rows, kit.NewChoice(kit.Pad(8, 3, lines), func() { d.edit(x.ID, x.String(), "") }))
	}
	if d.editor != nil && d.editing == 0 {
		rows = append(rows, d.editor)
	}
	kit.Fill(d.rows, rows...)
}

// start opens the editor on a new declaration.
func (d *declarations) start(t template) {
	d.edit(0, t.write(draftFor(d.p.sheet.Net())), lang.T(t.help))
}

// edit opens the editor. Text that cannot be read is refused there; a type error is
// accepted, and shows under the declaration.
func (d *declarations) edit(id model.ID, text, help string) {
	s, entry, problem := d.p.sheet, kit.NewEntry("color Kind = {a, b}"), kit.Problem() //lang:fixed syntax
	apply := func() {
		err := s.Edit(lang.T("Edit Declaration"), func(e *model.Edit) error { _, err := e.Declare(id, entry.Text); return err })
		if problem.ShowError(err); err == nil {
			d.close()
		}
	}
	kind, _, _ := strings.Cut(text, " ")
	hasRows := kind != string(model.ColorSet) && kind != string(model.ColorVariable)
	entry.MultiLine, entry.Wrapping = true, fyne.TextWrapWord
	lines := strings.Count(text, "\n") + 1 + len(text)/34
	if hasRows {
		lines++
	}
	entry.SetMinRowsVisible(min(max(lines, 2), 12))
	entry.SetText(text)
	entry.OnSubmitted = func(string) { apply() }
	entry.OnKey = func(ev *fyne.KeyEvent) bool {
		switch {
		case ev.Name == fyne.KeyEscape:
			d.close()
		case !hasRows && (ev.Name == fyne.KeyReturn || ev.Name == fyne.KeyEnter):
			apply()
		default:
			return false
		}
		return true
	}
	buttons := kit.Row(6, kit.NewButton(kit.Primary, lang.T("Apply"), "", apply), kit.NewButton(kit.Outlined, lang.T("Cancel"), "", d.close), kit.Stretch())
	if id != 0 {
		buttons.Add(kit.NewButton(kit.Flat, lang.T("Delete"), "", func() {
			s.Change(lang.T("Delete Declaration"), func(e *model.Edit) { e.Delete(id) })
			d.close()
		}))
	}
	hint := kit.Paragraph(help, kit.Small)
	hint.Hidden = help == ""
	d.editor, d.editing, d.level, d.shown = kit.Pad(8, 5, kit.Column(6, entry, problem, hint, buttons)), id, s.Subnet(), nil
	d.p.refresh()
	d.p.focus(entry)
}

func (d *declarations) close() {
	d.editor, d.editing, d.shown = nil, 0, nil
	d.p.sheet.Editor.Focus()
	d.p.refresh()
}
