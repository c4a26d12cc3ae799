package colors

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/redraw"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/words"
)

// folding gathers alike parts of a plain net, and folds them.
type folding struct {
	p     *colors
	parts [][]model.ID

	content   fyne.CanvasObject
	rows      *fyne.Container
	add, fold *kit.Button
}

func foldable(s *desk.Sheet) bool {
	places, transitions, _ := s.Net().Size()
	return s.Direct() && places+transitions > 1
}

func newFolding(p *colors) *folding {
	f := &folding{p: p, rows: kit.Column(2)}
	f.add, f.fold = kit.NewButton(kit.Outlined, lang.T("Add selection"), "add", f.addSelection), kit.NewButton(kit.Primary, lang.T("Fold"), "", f.foldParts)
	find := kit.NewButton(kit.Outlined, lang.T("Find by name"), "", f.suggest)
	all := kit.NewButton(kit.Outlined, lang.T("Fold everything"), "", f.foldAll)
	find.Tip, all.Tip = lang.T("Pair names such as Idle A and Idle B"), lang.T("To one place and one transition, with the matrices as functions")
	f.content = panel.Inset(kit.Rule(), kit.Label(lang.T("Fold alike parts"), kit.Heading),
		kit.Paragraph(lang.T("Select the nodes of one part and add it, then the next. Leave out what they share. The colored net opens in a new tab."), kit.Small),
		kit.Flow(6, f.add, find), f.rows, kit.Flow(6, f.fold, all))
	p.sheet.On(desk.Rewritten, func() { f.parts = nil })
	p.sheet.On(desk.Reselected, func() { f.add.SetEnabled(p.open && f.selected() != nil) })
	return f
}

func (f *folding) selected() (nodes []model.ID) {
	for _, id := range f.p.sheet.Editor.Selection() {
		if _, ok := f.p.sheet.Net().Node(id); ok {
			nodes = append(nodes, id)
		}
	}
	return nodes
}

// addSelection makes a part of the selected nodes, and takes them out of the others.
func (f *folding) addSelection() {
	part := f.selected()
	for i := range f.parts {
		f.parts[i] = slices.DeleteFunc(f.parts[i], func(id model.ID) bool { return slices.Contains(part, id) })
	}
	f.set(slices.DeleteFunc(append(f.parts, part), func(part []model.ID) bool { return len(part) == 0 }))
	f.p.sheet.Editor.Select()
}

func (f *folding) suggest() {
	n := f.p.sheet.Net()
	f.p.work(lang.T("Comparing names…"), func(context.Context) (func(), error) {
		parts := expand.Alike(n)
		if parts == nil {
			return nil, words.Errorf("no names pair up as Idle A and Idle B do: select the parts instead")
		}
		return func() { f.set(parts) }, nil
	})
}

func (f *folding) set(parts [][]model.ID) {
	f.parts = parts
	f.p.say(nil)
	f.p.light(nil)
	f.p.refresh()
}

func (f *folding) show() {
	const mostRows = 12
	s := f.p.sheet
	if kit.SetShown(f.content, foldable(s) && f.p.declarations.editor == nil); !f.content.Visible() {
		return
	}
	var rows []fyne.CanvasObject
	marks := map[model.ID]scene.Mark{}
	for i, part := range f.parts {
		var names []string
		for _, id := range part {
			node, _ := s.Net().Node(id)
			names, marks[id] = append(names, node.Name), scene.Mark{Halo: scene.Series(i), Badge: strconv.Itoa(i + 1)}
		}
		if i < mostRows {
			rows = append(rows, kit.Row(6, kit.Label(strconv.Itoa(i+1), kit.Heading.In(scene.Series(i))), kit.Stretch(kit.Clipped(strings.Join(names, ", "), kit.Body)),
				kit.SmallIconButton("close", lang.T("Leave this part out"), func() { f.set(slices.Delete(f.parts, i, i+1)) })))
		}
	}
	if len(f.parts) > mostRows {
		rows = append(rows, kit.Paragraph(lang.T("%s in all", words.Count(len(f.parts), "part")), kit.Small))
	}
	kit.Fill(f.rows, rows...)
	kit.SetShown(f.rows, rows != nil)
	f.add.SetEnabled(f.selected() != nil)
	f.fold.SetEnabled(len(f.parts) > 1)
	f.p.light(marks)
}

func (f *folding) foldParts() {
	var parts [][]model.ID
	for _, part := range f.parts {
		parts = append(parts, slices.Clone(part))
	}
	f.open(func(n *model.Net) (*model.Net, error) { return expand.Fold(n, "Part", parts) }) //lang:fixed a name in the net
}

func (f *folding) foldAll() { f.open(expand.FoldAll) }

// open folds the net, and lays the result out anew, as its labels are longer.
func (f *folding) open(fold func(*model.Net) (*model.Net, error)) {
	s, n := f.p.sheet, f.p.sheet.Net()
	f.p.work(lang.T("Folding…"), func(ctx context.Context) (func(), error) {
		folded, err := fold(n)
		if err != nil {
			return nil, err
		}
		folded = redraw.Anew(ctx, folded)
		return func() {
			f.p.openResult("%s (folded)", "-folded", folded)
			s.Notify(lang.T("Folded %s to %s.", size(n), size(folded)))
		}, nil
	})
}
