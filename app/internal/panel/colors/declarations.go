package colors

import (
	"strconv"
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
		rows = append(rows, kit.NewChoice(kit.Pad(8, 3, spelled(x, d.p.faults.about(x))), func() { d.reopen(x) }))
	}
	if d.editor != nil && d.editing == 0 {
		rows = append(rows, d.editor)
	}
	kit.Fill(d.rows, rows...)
}

// faultyLine returns the line of a declaration that a type error is about, from 0.
func faultyLine(problem *model.Problem) int {
	if problem == nil {
		return 0
	}
	line, _ := strconv.Atoi(problem.Attribute) // or the head
	return line
}

// spelled shows the start of a declaration, and a type error, if not nil, under its line.
func spelled(x model.Declaration, problem *model.Problem) fyne.CanvasObject {
	const mostLines, longest = 12, 240
	column, faulty := kit.Column(1), faultyLine(problem)
	add := func(i int, o fyne.CanvasObject) {
		column.Add(kit.Row(0, kit.Pad(float32(7*min(i, 1)), 0), kit.Stretch(o)))
	}
	for i, line := range strings.Split(x.String(), "\n") {
		line = scene.Shorten(strings.TrimSpace(line), longest)
		switch {
		case problem != nil && i == faulty:
			add(i, kit.Paragraph(line, kit.Body.In(scene.Bad)))
			add(i, kit.TopRow(4, kit.NewIcon("no", scene.Bad, 16), kit.Stretch(kit.Paragraph(view.Reason(problem), kit.Small.In(scene.Bad)))))
		case i < mostLines:
			add(i, kit.Paragraph(line, kit.Body))
		case i == mostLines || i == faulty+1:
			add(i, kit.Paragraph("…", kit.Body))
		}
	}
	return column
}

// reopen opens the editor on a declaration, at its type error if it has one.
func (d *declarations) reopen(x model.Declaration) {
	problem, help := d.p.faults.about(x), ""
	if problem != nil {
		help = view.Reason(problem)
	}
	d.edit(x.ID, x.String(), help, faultyLine(problem))
}

// start opens the editor on a new declaration.
func (d *declarations) start(t template) {
	d.edit(0, t.write(draftFor(d.p.sheet.Net())), lang.T(t.help), 0)
}

// edit opens the editor at a line. Text that cannot be read is refused there; a type
// error is accepted, and shows in the list.
func (d *declarations) edit(id model.ID, text, help string, line int) {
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
	d.p.focus(entry, line)
}

func (d *declarations) close() {
	d.editor, d.editing, d.shown = nil, 0, nil
	d.p.sheet.Editor.Focus()
	d.p.refresh()
}
