package inspect

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

const none words.Phrase = "(none)"

func orNone(text string) string { return cmp.Or(text, lang.T(none)) }

// boxes returns the controls that make nodes stand for subnets, if the net has any.
func boxes[T model.Item](in *inspector, ids []model.ID, box func(*T) *model.Box, more ...fyne.CanvasObject) []fyne.CanvasObject {
	names := []string{lang.T(none)}
	for s := range model.All[model.Subnet](in.sheet.Root()) {
		names = append(names, s.Name)
	}
	if len(names) == 1 {
		return nil
	}
	subnet := choice(in, ids, lang.T("Subnet"), names, func(item T) string { return orNone(box(&item).Subnet) }, func(item *T, name string) {
		if b := box(item); name == names[0] {
			*b = model.Box{}
		} else if b.Subnet != name {
			*b = model.Box{Subnet: name, Shared: b.Shared}
		}
	})
	details := kit.Column(8, slices.Concat(
		[]fyne.CanvasObject{in.attributeField(ids, lang.T("Parameters"), lang.T("as in N = 3"), "with")}, more,
		[]fyne.CanvasObject{kit.Flow(8, in.command("Enter##box", "Enter the Box"), in.command("Expand", "Expand the Box"))})...)
	in.updates = append(in.updates, func() {
		name, _ := common(in.sheet.Net(), ids, func(item T) string { return box(&item).Subnet })
		kit.SetShown(details, name != "" && len(ids) == 1)
	})
	return []fyne.CanvasObject{subnet, details}
}

func (in *inspector) placeBoxes(ids []model.ID) []fyne.CanvasObject {
	parts := boxes(in, ids, func(p *model.Place) *model.Box { return &p.Box })
	if in.sheet.Path() == nil {
		return parts
	}
	ports := []model.Port{"", model.InPort, model.OutPort, model.BothPort}
	ways := []string{lang.T(none), lang.T("Tokens come in"), lang.T("Tokens go out"), lang.T("Tokens pass both ways")}
	return append(parts, choice(in, ids, lang.T("Port"), ways,
		func(p model.Place) string { return ways[slices.Index(ports, p.Port)] },
		func(p *model.Place, way string) { p.Port = ports[slices.Index(ways, way)] }))
}

func (in *inspector) transitionBoxes(ids []model.ID) []fyne.CanvasObject {
	uses := map[bool]string{false: lang.T("A copy of its own"), true: lang.T("A shared call")}
	return boxes(in, ids, func(t *model.Transition) *model.Box { return &t.Box },
		choice(in, ids, lang.T("Use##noun"), []string{uses[false], uses[true]}, func(t model.Transition) string { return uses[t.Box.Shared] },
			func(t *model.Transition, use string) {
				if shared := use == uses[true]; shared != t.Box.Shared {
					t.Box = model.Box{Subnet: t.Box.Subnet, Shared: shared}
				}
			}),
		in.ports(ids[0]))
}

// ports lets the user say which place around a box each of its ports is.
func (in *inspector) ports(box model.ID) fyne.CanvasObject {
	s := in.sheet
	node, _ := s.Net().Node(box)
	subnet, ok := s.Root().Subnet(node.Box.Subnet)
	if !ok || node.Box.Shared {
		return kit.Paragraph(lang.T("A call takes its inputs, runs the subnet from its port in to its port out, then gives its outputs. Callers take turns."), kit.Small)
	}
	var around []string
	for a := range s.Net().ArcsOf(box) {
		if place, _ := s.Net().Node(a.Place); !slices.Contains(around, place.Name) {
			around = append(around, place.Name)
		}
	}
	rows, problem := kit.Column(8, kit.Paragraph(lang.T("The place that each port is:"), kit.Small)), kit.Problem()
	var sockets map[model.ID]model.ID
	in.updates = append(in.updates, func() {
		var err error
		sockets, err = s.Net().Sockets(box, subnet.Body)
		problem.ShowError(err)
	})
	for port := range model.All[model.Place](subnet.Body) {
		if port.Port == "" {
			continue
		}
		bound := func(a model.Argument) bool { return a.Name == port.Name }
		rows.Add(choice(in, []model.ID{box}, port.Name, around, func(t model.Transition) string {
			if i := slices.IndexFunc(t.Box.Bind, bound); i >= 0 && sockets == nil {
				return t.Box.Bind[i].Value.Name
			}
			socket, _ := s.Net().Node(sockets[port.ID])
			return orNone(socket.Name)
		}, func(t *model.Transition, place string) {
			t.Box.Bind = append(slices.DeleteFunc(slices.Clone(t.Box.Bind), bound), model.Argument{Name: port.Name, Value: expr.Named(place)})
		}))
	}
	rows.Add(problem)
	return rows
}

// subnets lists those of the net, to be renamed, opened or deleted.
func (in *inspector) subnets() (parts []fyne.CanvasObject) {
	s := in.sheet
	for subnet := range model.All[model.Subnet](s.Net()) {
		name := field(in, []model.ID{subnet.ID}, "", "", func(x model.Subnet) string { return x.Name },
			func(e *model.Edit, x model.Subnet, text string) error { return e.RenameSubnet(x.ID, text) })
		open := kit.NewButton(kit.Outlined, lang.T("Open"), "", func() { s.GoTo([]desk.Step{{Name: name.Value(), Subnet: name.Value()}}) })
		remove := kit.IconButton("close", lang.T("Delete this subnet, once no box uses it"), func() {
			s.Change(lang.T("Delete Subnet"), func(e *model.Edit) { e.Delete(subnet.ID) })
		})
		in.updates = append(in.updates, func() { remove.SetEnabled(!s.Root().Uses(name.Value())) })
		parts = append(parts, kit.TopRow(4, kit.Stretch(name), open, remove))
	}
	if parts == nil {
		return nil
	}
	return append([]fyne.CanvasObject{kit.Pad(0, 4, kit.Rule()), kit.Label(lang.T("Subnets"), kit.Heading)}, parts...)
}
