package colors

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/words"
)

// faults keeps up with the type errors of a net, whether or not the panel is open.
type faults struct {
	p       *colors
	task    *desk.Task[checked]
	list    *fyne.Container
	shown   *model.Net // the level that the list was built for
	checked checked    // the latest, which stays valid when an unfolding ends
	tips    map[model.ID]string
}

type checked struct {
	whole    *model.Net
	problems color.TypeErrors
}

func newFaults(p *colors) *faults {
	f := &faults{p: p, list: kit.Column(4)}
	f.task = desk.NewTask[checked](p.sheet, nil, func() {
		if f.task.Fresh() {
			f.checked, f.shown, p.declarations.shown = f.task.Result, nil, nil
			p.mark()
			p.refresh()
		}
	})
	p.sheet.On(desk.Rewritten, f.check)
	p.sheet.Explain = func(id model.ID) string { return f.tips[id] }
	return f
}

func (f *faults) check() {
	if isColored(f.p.sheet) && f.checked.whole != f.p.sheet.Whole() {
		whole := f.p.sheet.Whole()
		f.task.SetWork(func(context.Context, desk.Run[checked]) (checked, error) {
			return checked{whole, color.Check(whole)}, nil
		})
	}
}

// problems returns the type errors of the current net, as soon as they are known.
func (f *faults) problems() color.TypeErrors {
	if f.checked.problems == nil || f.checked.whole != f.p.sheet.Whole() {
		return nil
	}
	return f.checked.problems
}

// marks returns the marks of the canvas's items, and renews their tips. An arc has
// no room for a badge, so its transition bears that.
func (f *faults) marks() map[model.ID]scene.Mark {
	marks := map[model.ID]scene.Mark{}
	f.tips = map[model.ID]string{}
	for _, problem := range f.problems() {
		for _, id := range shownAs(f.p.sheet, problem.Item) {
			ids := []model.ID{id}
			if a, ok := model.Get[model.Arc](f.p.sheet.Net(), id); ok {
				ids = append(ids, a.Transition)
			}
			for _, id := range ids {
				marks[id] = scene.Mark{Halo: scene.Bad, Badge: "!"}
				if reason := view.Reason(problem); len(f.tips[id]) < 300 && !strings.Contains(f.tips[id], reason) {
					f.tips[id] = strings.TrimSpace(f.tips[id] + " " + reason)
				}
			}
		}
	}
	return marks
}

// about returns what is wrong with a declaration on the canvas's level, or nil.
func (f *faults) about(d model.Declaration) *model.Problem {
	for _, problem := range f.problems() {
		at, ok := model.Get[model.Declaration](f.checked.whole, problem.Item)
		if ok && (at.ID == d.ID || f.p.sheet.Root().Hierarchical()) && at.String() == d.String() {
			return problem
		}
	}
	return nil
}

func (f *faults) show() {
	s, problems := f.p.sheet, f.problems()
	if kit.SetShown(f.list, len(problems) > 0); len(problems) == 0 || f.shown != nil && f.shown.SameMeaning(s.Net()) {
		return
	}
	f.shown = s.Net()
	menders := map[int]*fyne.Container{}
	head := kit.Row(6, kit.NewIcon("no", scene.Bad, 18), kit.Stretch(kit.Clipped(lang.Show(words.Count(len(problems), "type error")), kit.Heading)))
	kit.Fill(f.list, panel.Inset(head, kit.Paragraph(lang.T("Until they are mended, the net can be saved, but not played or analyzed."), kit.Small)),
		kit.List(len(problems), func(i int) fyne.CanvasObject {
			menders[i] = kit.Column(0)
			menders[i].Hide()
			return kit.Column(3, kit.Paragraph(lang.Show(words.Capital(problems[i].Subject)), kit.Body),
				kit.Paragraph(view.Reason(problems[i]), kit.Small.In(scene.Bad)), menders[i])
		}, func(i int) {
			for _, mender := range menders {
				mender.Hide()
			}
			if i >= 0 {
				f.turnTo(problems[i], menders[i])
			}
		}))
}

// turnTo selects the item at fault, and offers its text for mending.
func (f *faults) turnTo(problem *model.Problem, mender *fyne.Container) {
	s := f.p.sheet
	for d := range model.All[model.Declaration](s.Net()) {
		if f.about(d) == problem {
			f.p.declarations.reopen(d)
			return
		}
	}
	for _, id := range shownAs(s, problem.Item) {
		s.Editor.Select(id)
		s.Editor.RevealItems([]model.ID{id})
		if node, _ := s.Net().Node(id); node.Box.Subnet != "" {
			continue
		}
		if text, change := termOf(s.Net().Item(id), problem.Attribute); change != nil {
			field := kit.NewField("", "", func(text string) error {
				return s.Edit(lang.T("Mend a Type Error"), func(e *model.Edit) error { return change(e, text) })
			}).Set(text)
			kit.Fill(mender, field)
			mender.Show()
			field.Refresh() // only what has been rendered can take the keyboard
			f.p.focus(field.Entry, 0)
		}
	}
}

// termOf returns the text of a faulty part of an item and the way to change it, or nil.
func termOf(item model.Item, attribute string) (string, func(*model.Edit, string) error) {
	switch x := item.(type) {
	case model.Arc:
		return x.Inscription(), func(e *model.Edit, text string) error { return e.SetInscription(x.ID, text) }
	case model.Place:
		if attribute == "color" {
			return x.Color.SetText(), func(e *model.Edit, text string) error { return e.SetColor(x.ID, text) }
		} else if attribute == "tokens" {
			return x.MarkingText(), func(e *model.Edit, text string) error { return e.SetMarking(x.ID, text) }
		}
	case nil:
		return "", nil
	}
	var values []string
	for _, a := range slices.DeleteFunc(model.Attributes(item), func(a model.Attribute) bool { return a.Key != attribute }) {
		values = append(values, a.Value)
	}
	if values == nil {
		return "", nil
	}
	return strings.Join(values, ", "), func(e *model.Edit, text string) error {
		changed, err := model.WithAttribute(e.Item(item.Head().ID), attribute, text)
		if err == nil {
			e.Set(changed)
		}
		return err
	}
}

// focus gives the keyboard to an entry, at the end of one of its lines.
func (p *colors) focus(e *kit.Entry, line int) {
	e.CursorRow, e.CursorColumn = line, len([]rune(strings.Split(e.Text, "\n")[line]))
	if c := fyne.CurrentApp().Driver().CanvasForObject(p.content); c != nil { // which does not know e yet
		c.Focus(e)
	}
}
