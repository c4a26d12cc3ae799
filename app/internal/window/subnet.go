package window

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

func isBox(item model.Item) bool {
	p, _ := item.(model.Place)
	t, _ := item.(model.Transition)
	return p.Box.Subnet != "" || t.Box.Subnet != ""
}

func (w *Window) subnetCommands() []desk.Command {
	return []desk.Command{
		{Menu: "Net/Subnets", Name: "Collapse into a Subnet", Keys: "Ctrl+G", Applies: w.selecting(1, is[model.Transition]), Run: collapse},
		{Menu: "Net/Subnets", Name: "Expand the Box", Keys: "Ctrl+Shift+G", Applies: w.selectingOne(isBox), Run: expandBox},
		{Menu: "Net/Subnets", Name: "Refine by a Subnet", Applies: w.selectingOne(func(item model.Item) bool { return isNode(item) && !isBox(item) }), Run: refine},
		{Menu: "Net/Subnets", Name: "Enter the Box", Divided: true, Applies: w.selectingOne(isBox), Run: func(s *desk.Sheet) { s.Enter(s.Editor.Selection()[0]) }},
		{Menu: "Net/Subnets", Name: "Leave the Subnet", Keys: "Prior", Applies: func(s *desk.Sheet) bool { return w.current.onCanvas() && s.Path() != nil },
			Run: func(s *desk.Sheet) { s.GoTo(s.Path()[:len(s.Path())-1]) }},
		{Menu: "Net/Subnets", Name: "Add a File as a Subnet…", Divided: true, Applies: w.editing, Run: func(s *desk.Sheet) {
			w.stage.ChooseToOpen(lang.T("Add a file as a subnet"), w.folder(), func(path string) {
				if err := addSubnet(s, path); err != nil {
					w.fail(lang.T("Cannot add %s", filepath.Base(path)), err)
				}
			})
		}},
	}
}

const subnetStem = "Subnet" //lang:fixed as it goes into the file

func freshSubnetName(n *model.Net, stem string) string {
	for name, i := stem, 2; ; name, i = fmt.Sprint(stem, i), i+1 {
		if _, taken := n.Subnet(name); !taken {
			return name
		}
	}
}

// collapse lets the user name the new box at once.
func collapse(s *desk.Sheet) {
	if box, ok := enclose(s, lang.T("Collapse"), s.Editor.Selection(), freshSubnetName(s.Root(), subnetStem)); ok {
		s.Editor.Rename(box)
	}
}

// enclose puts nodes in a box whose arcs go around what is in their way.
func enclose(s *desk.Sheet, label string, ids []model.ID, name string) (box model.ID, ok bool) {
	n, err := s.Root().EditWithin(s.Subnet(), func(e *model.Edit) (err error) { box, err = e.Collapse(ids, name); return err })
	if err == nil {
		n, err = n.EditWithin(s.Subnet(), func(e *model.Edit) error {
			d, bent := scene.Draw(e.Base()), map[model.ID]bool{}
			for a := range e.Base().ArcsOf(box) {
				a.Bends, a.Curved = d.Detour(d.Node(a.Place).Outline, d.Node(box).Outline), true
				if bent[a.Place] && a.Bends != nil { // the way back bows a little further out
					away := a.Bends[0].Sub(d.Node(a.Place).At.Add(d.Node(box).At).Mul(0.5))
					a.Bends[0] = a.Bends[0].Add(away.Mul(20 / away.Len()))
				}
				bent[a.Place] = true
				e.Set(a)
			}
			return nil
		})
	}
	if err != nil {
		s.Refused(err)
		return 0, false
	}
	s.Doc.Replace(label, n)
	return box, true
}

// refine turns a node into a box, and enters it.
func refine(s *desk.Sheet) {
	id := s.Editor.Selection()[0]
	node, _ := s.Net().Node(id)
	name := freshSubnetName(s.Root(), node.Name)
	if is[model.Transition](s.Net().Item(id)) {
		id, _ = enclose(s, lang.T("Refine"), []model.ID{id}, name)
	} else if err := s.Edit(lang.T("Refine"), func(e *model.Edit) error { return e.RefinePlace(id, name) }); err != nil {
		s.Refused(err)
	}
	s.Enter(id)
}

func expandBox(s *desk.Sheet) {
	id := s.Editor.Selection()[0]
	node, _ := s.Net().Node(id)
	subnet, ok := s.Root().Subnet(node.Box.Subnet)
	if !ok {
		s.Refused(words.Errorf("there is no subnet named %s", node.Box.Subnet))
		return
	}
	var added []model.ID
	n, err := s.Root().EditWithin(s.Subnet(), func(e *model.Edit) (err error) { added, err = e.Expand(id, subnet.Body); return err })
	if err == nil && !n.Uses(subnet.Name) && len(slices.Collect(model.All[model.Scenario](subnet.Body))) == 0 {
		n, err = n.Edit(func(e *model.Edit) error { e.Delete(subnet.ID); return nil })
	}
	if err != nil {
		s.Refused(err)
		return
	}
	s.Doc.Replace(lang.T("Expand"), n)
	s.Editor.Select(added...)
}

// addSubnet also adds a box for it, and brings along the file's own subnets.
func addSubnet(s *desk.Sheet, path string) error {
	file, err := format.ReadFile(path)
	if err != nil {
		return err
	}
	inner := slices.Collect(model.All[model.Subnet](file.Net))
	body, err := file.Net.Edit(func(e *model.Edit) error {
		for _, subnet := range inner {
			e.Delete(subnet.ID)
		}
		return nil
	})
	if err != nil {
		return err
	}
	name := freshSubnetName(s.Root(), strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	part, err := model.New().Edit(func(e *model.Edit) error {
		e.Add(model.Transition{Node: model.Node{Name: name, Look: model.Look{Placed: true}, Box: model.Box{Subnet: name}}})
		for _, subnet := range append(inner, model.Subnet{Name: name, Body: body}) {
			e.Add(subnet)
		}
		return nil
	})
	if err == nil {
		at, _ := s.Editor.Target()
		insert(s, lang.T("Add a Subnet"), part, at)
	}
	return err
}
