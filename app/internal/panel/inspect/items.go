package inspect

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
)

// named starts the controls of some nodes: only one alone can be renamed.
func (in *inspector) named(ids []model.ID, noun string) []fyne.CanvasObject {
	parts := []fyne.CanvasObject{heading(ids, noun)}
	if len(ids) > 1 {
		return parts
	}
	return append(parts, field(in, ids, "Name", "",
		func(item model.Item) string { node, _ := in.sheet.Net().Node(item.Head().ID); return node.Name },
		func(e *model.Edit, item model.Item, text string) error { e.Rename(item.Head().ID, text); return nil }))
}

func (in *inspector) places(ids []model.ID) []fyne.CanvasObject {
	if ids == nil {
		return nil
	}
	return append(in.named(ids, "place"),
		exprField(in, ids, "Tokens", "0", func(p *model.Place) **expr.Expr { return &p.Tokens }),
		in.attributeField(ids, "Capacity", "no limit", "capacity"),
		kit.Section("Time", &in.timeOpen, kit.Column(8,
			in.attributeField(ids, "Delay", "none", "delay"),
			kit.Paragraph("A token is unavailable for this long after it arrives.", kit.Small))))
}

func (in *inspector) transitions(ids []model.ID) []fyne.CanvasObject {
	if ids == nil {
		return nil
	}
	angle := field(in, ids, "Angle", "degrees", func(t model.Transition) string { return strconv.Itoa(t.Angle) },
		func(e *model.Edit, t model.Transition, text string) (err error) {
			if t.Angle, err = strconv.Atoi(strings.TrimSuffix(text, "°")); err != nil {
				return errors.New("the angle is a whole number of degrees")
			}
			e.Set(t)
			return nil
		})
	return append(in.named(ids, "transition"),
		in.attributeField(ids, "Priority", "0; higher goes first", "priority"),
		kit.TopRow(6, kit.Stretch(angle), in.command("Rotate", "Rotate Transition")),
		kit.Section("Time", &in.timeOpen, kit.Column(8,
			in.attributeField(ids, "Interval", "as in [2,6] or (0,inf)", "interval", "rate", "servers", "after"),
			in.attributeField(ids, "Rate", "as in 1.5 or 0.5*Queue", "rate", "interval", "after", "servers"),
			in.attributeField(ids, "Servers", "1, a number or inf", "servers"),
			in.attributeField(ids, "After", "as in 3 or uniform(1, 3)", "after", "interval", "rate", "servers"),
			kit.Paragraph("One of interval, rate and after says how long it waits once enabled. After takes constant, uniform, exponential, erlang, normal, lognormal or weibull.", kit.Small),
			in.attributeField(ids, "Duration", "none", "duration"),
			in.attributeField(ids, "Weight", "1", "weight"),
			kit.Paragraph("A duration holds the output back. A weight is the share in a conflict among immediate transitions.", kit.Small))))
}

func (in *inspector) command(text, name string) *kit.Button {
	return kit.NewButton(kit.Outlined, text, "", func() { in.sheet.Run(name) })
}

func (in *inspector) arcs(ids []model.ID) []fyne.CanvasObject {
	if ids == nil {
		return nil
	}
	s := in.sheet
	kinds := []string{model.Takes: "Takes tokens", model.Gives: "Gives tokens", model.Reads: "Read arc", model.Inhibits: "Inhibitor arc"}
	kind, meaning := widget.NewSelect(kinds, nil), kit.Paragraph("", kit.Small)
	kind.PlaceHolder = "various"
	in.updates = append(in.updates, func() {
		kind.OnChanged = nil
		if k, same := common(s.Net(), ids, func(a model.Arc) model.ArcKind { return a.Kind }); same {
			kind.SetSelectedIndex(int(k))
			meaning.SetText(arcMeanings[k])
		} else {
			kind.ClearSelected()
			meaning.SetText("")
		}
		kind.OnChanged = func(chosen string) {
			s.Change("Change Arc", func(e *model.Edit) {
				for _, id := range ids {
					model.Update(e, id, func(a *model.Arc) { *a = a.As(model.ArcKind(slices.Index(kinds, chosen))) })
				}
			})
			in.update()
		}
	})
	return []fyne.CanvasObject{
		heading(ids, "arc"), kit.Labeled("Kind", kind),
		exprField(in, ids, "Weight", "1", func(a *model.Arc) **expr.Expr { return &a.Weight }), meaning,
		kit.Flow(8, in.command("Curve or angle", "Curve or Angle Arc"), in.command("Straighten", "Straighten Arc")),
	}
}

var arcMeanings = []string{
	model.Takes:    "The transition needs this many tokens in the place, and takes them.",
	model.Gives:    "The transition adds this many tokens to the place.",
	model.Reads:    "The transition needs this many tokens in the place, and leaves them.",
	model.Inhibits: "The transition needs fewer than this many tokens in the place.",
}

func (in *inspector) notes(ids []model.ID) []fyne.CanvasObject {
	if len(ids) != 1 {
		return nil
	}
	text := field(in, ids, "", "", func(n model.Note) string { return n.Text },
		func(e *model.Edit, n model.Note, text string) error { n.Text = text; e.Set(n); return nil })
	text.Entry.MultiLine, text.Entry.Wrapping = true, fyne.TextWrapWord
	text.Entry.SetMinRowsVisible(8)
	return []fyne.CanvasObject{heading(ids, "note"), text}
}
