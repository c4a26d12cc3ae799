package logic

import (
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel/logic/signals"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

func (d *declarations) never() fyne.CanvasObject {
	return statements(d, "Set Impossible Inputs", "Delete Impossible Inputs", lang.T("Add one, as in left & right"), lang.T("The checks leave out inputs that meet one of these."), model.InputSignal,
		func(x model.Never) string { return x.Condition.String() },
		func(h model.Header, text string) (model.Never, error) {
			condition, err := expr.Parse(text)
			return model.Never{Header: h, Condition: condition}, err
		})
}

func (d *declarations) exclusive() fyne.CanvasObject {
	return statements(d, "Set Exclusive Outputs", "Delete Exclusive Outputs", lang.T("Add a set, as in Up, Down"), lang.T("A check makes sure that no two of a set are on together."), model.OutputSignal,
		func(x model.Exclusive) string {
			var names []string
			for _, name := range x.Outputs {
				names = append(names, expr.Quote(name))
			}
			return strings.Join(names, ", ")
		},
		func(h model.Header, text string) (model.Exclusive, error) {
			return model.Exclusive{Header: h, Outputs: signals.ParseNames(text)}, nil
		})
}

// statements lists the items of one type, each in a field of its own, with a field that adds one.
func statements[T model.Item](d *declarations, set, remove words.Phrase, hint, meaning string, about model.SignalKind,
	spell func(T) string, read func(model.Header, string) (T, error)) fyne.CanvasObject {
	s := d.sheet
	field := func(h model.Header, hint string) (f *signals.Field) {
		f = signals.NewField(signals.Subject{
			Hint:  hint,
			Words: func() []string { return signals.Names(s.Root(), about) },
			Missing: func(text string) signals.Missing {
				item, _ := read(h, text)
				return signals.MissingIn(s.Root(), item)
			},
			Apply: func(text string, declare signals.Missing) error {
				item, err := read(h, text)
				if err != nil {
					return err
				}
				err = s.Doc.Edit(lang.T(set), func(e *model.Edit) error {
					if declare.Declare(e); h.ID == 0 {
						e.Add(item)
					} else {
						e.Set(item)
					}
					return nil
				})
				if err == nil && h.ID == 0 {
					f.Set("")
				}
				return err
			},
		})
		return f
	}
	rows := kit.Column(6)
	d.updates = append(d.updates, func() {
		var list []fyne.CanvasObject
		for item := range model.All[T](s.Root()) {
			f := field(item.Head(), "")
			f.Set(spell(item))
			d.leaveOnAccept(f.Entry)
			list = append(list, kit.TopRow(2, kit.Stretch(f.Container), deleteButton(s, remove, item.Head().ID)))
		}
		kit.Fill(rows, list...)
		kit.SetShown(rows, list != nil)
	})
	return kit.Column(6, rows, field(model.Header{}, hint).Container, remark(meaning))
}

func deleteButton(s *desk.Sheet, label words.Phrase, id model.ID) *kit.Button {
	return kit.IconButton("close", lang.T("Delete"), func() { s.ChangeRoot(lang.T(label), func(e *model.Edit) { e.Delete(id) }) })
}
