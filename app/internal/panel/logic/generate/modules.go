package generate

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/logic"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

var kindNames = map[logic.ModuleKind]words.Phrase{
	logic.Transfer: "transfer", logic.Junction: "junction", logic.Distribution: "distribution##module", logic.Selection: "selection##module", logic.Attribution: "attribution",
}

func kindInk(k logic.ModuleKind) scene.Ink { return scene.Series(slices.Index(logic.ModuleKinds(), k)) }

func letter(k logic.ModuleKind) string { return strings.ToUpper(string(k[:1])) }

// lightModules gives the node of each module its color and its letter.
func (p *page) lightModules(modules []logic.Module) {
	n, marks := p.task.Net, map[model.ID]scene.Mark{}
	for _, m := range modules {
		id := n.Transitions[m.Transitions[0]].Origin
		if m.Kind == logic.Selection || m.Kind == logic.Attribution {
			id = n.Places[m.Places[0]].Origin
		}
		marks[id] = scene.Mark{Halo: kindInk(m.Kind), Badge: marks[id].Badge + letter(m.Kind)}
	}
	p.sheet.Light(scene.Overlay{Marks: marks})
}

func (p *page) section(heading words.Phrase, open bool, content ...fyne.CanvasObject) fyne.CanvasObject {
	if p.unfolded[heading] == nil {
		p.unfolded[heading] = &open
	}
	return kit.Section(lang.T(heading), p.unfolded[heading], kit.Column(2, content...))
}

// rows is a list whose chosen row lights some nodes in place of the decomposition.
func (p *page) rows(count int, row func(int) fyne.CanvasObject, nodes func(int) (ink scene.Ink, places, transitions []int)) fyne.CanvasObject {
	return kit.List(count, row, func(i int) {
		if i < 0 {
			p.light()
		} else {
			p.lightNodes(nodes(i))
		}
	})
}

func (p *page) copier(caption, name string, rows [][]words.Text, header ...words.Text) fyne.CanvasObject {
	return kit.Pad(8, 0, kit.Row(4, kit.Stretch(kit.Paragraph(caption, kit.Small)),
		panel.ExportButton(p.sheet, name, func() table.Table {
			return table.Table{Header: header, Rows: len(rows), Cell: func(row, column int) words.Text { return rows[row][column] }}
		})))
}

func (p *page) decomposition(d *logic.Decomposition) fyne.CanvasObject {
	broken := slices.ContainsFunc(d.Assumptions, func(a logic.Assumption) bool { return a.Broken })
	return kit.Column(0,
		p.section("Decomposition", true, p.modules(d.Modules)...),
		p.section("Equations", false, p.equations(d)...),
		p.section("Parts list", false, p.parts(d.Parts)...),
		p.section("Timing assumptions", broken, p.assumptions(d.Assumptions)))
}

func (p *page) modules(modules []logic.Module) []fyne.CanvasObject {
	var cells [][]words.Text
	for _, m := range modules {
		cells = append(cells, []words.Text{words.Say(kindNames[m.Kind]), words.Plain(m.Name)})
	}
	return []fyne.CanvasObject{
		p.copier(lang.T("Each is lettered on the net."), "modules", cells, words.Say("Module"), words.Say("Node")),
		p.rows(len(modules), func(i int) fyne.CanvasObject {
			m := modules[i]
			return kit.Row(8, kit.Sized(12, 0, kit.Label(letter(m.Kind), kit.Heading.In(kindInk(m.Kind)))), kit.Stretch(kit.Clipped(m.Name, kit.Body)), kit.Label(lang.T(kindNames[m.Kind]), kit.Small))
		}, func(i int) (scene.Ink, []int, []int) {
			return kindInk(modules[i].Kind), modules[i].Places, modules[i].Transitions
		}),
	}
}

func (p *page) equations(d *logic.Decomposition) []fyne.CanvasObject {
	var groups [][]string // for each place, then for each transition
	for _, m := range d.Memories {
		groups = append(groups, []string{"set(" + m.Name + ") = " + m.Set, "reset(" + m.Name + ") = " + m.Reset})
	}
	for _, c := range d.Calls {
		groups = append(groups, []string{"e(" + c.Name + ") = " + c.Condition, "call(" + c.Name + ") = " + c.Equation})
	}
	var cells [][]words.Text
	for _, equation := range slices.Concat(groups...) {
		cells = append(cells, words.Names(equation))
	}
	return []fyne.CanvasObject{
		p.copier(lang.T("Y is a place's memory, and e a transition's condition."), "equations", cells, words.Say("Equation")),
		p.rows(len(groups), func(i int) fyne.CanvasObject {
			return kit.Column(1, kit.Paragraph(groups[i][0], kit.Body), kit.Paragraph(groups[i][1], kit.Body))
		}, func(i int) (scene.Ink, []int, []int) {
			if i < len(d.Memories) {
				return scene.Accent, []int{i}, nil
			}
			return scene.Accent, nil, []int{i - len(d.Memories)}
		}),
	}
}

func (p *page) parts(parts []logic.Part) []fyne.CanvasObject {
	var cells [][]words.Text
	lines := kit.Column(4)
	for _, part := range parts {
		cells = append(cells, []words.Text{part.Name, words.Plain(strconv.Itoa(part.Count))})
		lines.Add(kit.Row(8, kit.Stretch(kit.Clipped(lang.Show(part.Name), kit.Body)), kit.Label(strconv.Itoa(part.Count), kit.Body)))
	}
	return []fyne.CanvasObject{p.copier(lang.T("With the conditions' gates."), "parts", cells, words.Say("Part##of a circuit"), words.Say("Quantity##of parts")), panel.Inset(lines)}
}

func (p *page) assumptions(list []logic.Assumption) fyne.CanvasObject {
	return p.rows(len(list), func(i int) fyne.CanvasObject {
		a := list[i]
		lines := []fyne.CanvasObject{kit.Paragraph(lang.Show(a.Claim), kit.Body)}
		if !a.Finding.Empty() {
			lines = append(lines, kit.Paragraph(lang.Show(a.Finding), kit.Small))
		}
		if a.Broken {
			return signed("warning", scene.Warn, lines...)
		}
		return signed("fact", scene.Muted, lines...)
	}, func(i int) (scene.Ink, []int, []int) { return scene.Warn, list[i].Places, nil })
}
