package colors

import (
	"cmp"
	"maps"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// showOrigin tells, on the sheet of an unfolding n, what each node of the colored net
// has become. A row selects those nodes.
func (p *colors) showOrigin(colored *model.Net, n *flat.Net) {
	parts, nodes := partsOf(n.Source), slices.Collect(colored.Nodes())
	intro := kit.Paragraph(lang.T("An unfolding has a place for each color, and a transition for each binding. Choose a colored node to see what it has become."), kit.Body)
	pruned := kit.Paragraph(lang.T(expand.PrunedNote), kit.Small.In(scene.Warn))
	pruned.Hidden = !n.Pruned
	kit.Fill(p.origin, panel.Inset(intro, pruned, p.frame(parts)), kit.List(len(nodes), func(i int) fyne.CanvasObject {
		var noun words.Noun = "transition"
		if _, isPlace := model.Get[model.Place](colored, nodes[i].ID); isPlace {
			noun = "place"
		}
		return kit.Row(8, kit.Stretch(kit.Clipped(nodes[i].Name, kit.Body)), kit.Label(lang.Show(words.Count(len(parts[nodes[i].ID]), noun)), kit.Small))
	}, func(i int) {
		if i < 0 {
			p.sheet.Editor.Select()
			return
		}
		reveal(p.sheet, parts[nodes[i].ID])
	}))
	p.refresh()
}

// frame opens an unfolding that is too large to be read from the back of a room on its
// first colors, at full size. It returns buttons that go between that view and the whole.
func (p *colors) frame(parts map[model.ID][]model.ID) fyne.CanvasObject {
	const leastLegible = 0.7
	editor := p.sheet.Editor
	closeUp := func() { editor.CloseUp(focus(editor.Drawing(), editor.Selection(), parts), 1) }
	buttons := kit.Flow(8, kit.NewButton(kit.Outlined, lang.T("Whole net"), "", editor.Fit), kit.NewButton(kit.Outlined, lang.T("Close-up"), "", closeUp))
	if buttons.Hidden = editor.Zoom() >= leastLegible; !buttons.Hidden {
		closeUp()
	}
	return buttons
}

// focus returns the middle of the first selected item. Failing that, it is the node of
// the first colors that lies nearest to their middle, which itself may be empty.
func focus(d *scene.Drawing, selection []model.ID, parts map[model.ID][]model.ID) scene.Point {
	if r, ok := d.BoundsOf(selection[:min(1, len(selection))]); ok {
		return r.Center()
	}
	var first []scene.Point
	var sum scene.Point
	for _, source := range slices.Sorted(maps.Keys(parts)) {
		if node := d.Node(parts[source][0]); node != nil {
			first, sum = append(first, node.At), sum.Add(node.At)
		}
	}
	if first == nil {
		return sum
	}
	middle := sum.Mul(1 / float64(len(first)))
	return slices.MinFunc(first, func(a, b scene.Point) int { return cmp.Compare(a.Sub(middle).Len(), b.Sub(middle).Len()) })
}

// partsOf turns round the sources of an unfolding's items.
func partsOf(source []model.ID) map[model.ID][]model.ID {
	parts := map[model.ID][]model.ID{}
	for part, id := range source {
		if id != 0 {
			parts[id] = append(parts[id], model.ID(part))
		}
	}
	return parts
}

// reveal selects those of some items that are still there, and brings them into view.
func reveal(s *desk.Sheet, ids []model.ID) {
	ids = slices.DeleteFunc(slices.Clone(ids), func(id model.ID) bool { return s.Net().Item(id) == nil })
	s.Editor.Select(ids...)
	s.Editor.RevealItems(ids)
}

// link keeps the selections of a colored net and of its unfolding in step. Source gives,
// by item of the unfolding, the item of Whole that it came from.
func link(colored, plain *desk.Sheet, source []model.ID) {
	parts, whole, linked := partsOf(source), colored.Whole(), true
	follow := func(from, to *desk.Sheet, translate func(selection []model.ID) []model.ID) {
		from.On(desk.Closed, func() { linked = false })
		from.On(desk.Reselected, func() {
			if !linked || colored.Root().Hierarchical() && colored.Whole() != whole { // flattening numbers the items anew
				return
			}
			linked = false // so that the selection does not echo
			reveal(to, translate(from.Editor.Selection()))
			linked = true
		})
	}
	follow(colored, plain, func(selection []model.ID) (ids []model.ID) {
		for id, list := range parts {
			if slices.ContainsFunc(shownAs(colored, id), func(shown model.ID) bool { return slices.Contains(selection, shown) }) {
				ids = append(ids, list...)
			}
		}
		return ids
	})
	follow(plain, colored, func(selection []model.ID) (ids []model.ID) {
		for _, part := range selection {
			if int(part) < len(source) {
				ids = append(ids, source[part])
			}
		}
		return shownAs(colored, ids...)
	})
}
