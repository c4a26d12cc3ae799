package structure

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/structure/consistency"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

var repairKinds = map[string]words.Phrase{"M1": "New transition (M1)", "M2": "Other arcs (M2)"}

// repairs lists the ways to make n consistent. Selecting one shows its ghost.
func (a *assistant) repairs(n *flat.Net, list []consistency.Repair) (parts []fyne.CanvasObject) {
	if len(list) > 0 {
		parts = append(parts, kit.Pad(8, 2, section.Remark(lang.T("Repairs, the simplest first. Select one to see it on the net."))))
	}
	for _, r := range list {
		row := a.section.Offer(n, kit.Column(1, section.Text(lang.Show(r.Summary)), section.Remark(lang.T(repairKinds[r.Kind()]))), func() fyne.CanvasObject {
			if a.sheet.Direct() {
				r = placed(r, n, a.sheet.Net())
				variant, marks, err := ghost(r, a.sheet.Net())
				if err != nil {
					return section.Remark(lang.Sentence(err))
				}
				a.stack.Propose(variant, marks)
			}
			return a.stack.ApplyButton(n, "Repair consistency", r.Apply)
		})
		parts = append(parts, row)
	}
	return parts
}

// placed finds a new spot for the transition that r adds, if the nodes of n have
// been moved since n was compiled.
func placed(r consistency.Repair, n *flat.Net, now *model.Net) consistency.Repair {
	if r.Node.ID != 0 || r.Node.Placed && n.Drawn == now {
		return r
	}
	loose := r
	loose.Node.Look = model.Look{}
	if variant, err := now.Edit(loose.Apply); err == nil {
		for node := range layout.Complete(variant).Nodes() {
			if now.Item(node.ID) == nil {
				r.Node.Look = node.Look
			}
		}
	}
	return r
}

// ghost returns the net as r leaves it, but still with the arcs that r deletes, and
// marks for those and for the arcs that get another weight.
func ghost(r consistency.Repair, n *model.Net) (*model.Net, map[model.ID]scene.Mark, error) {
	marks := map[model.ID]scene.Mark{}
	for _, c := range r.Arcs {
		marks[c.Place], marks[c.Transition] = scene.Mark{}, scene.Mark{} // to be brought into view
		if c.To == 0 {
			marks[c.Arc] = scene.Mark{Halo: scene.Bad, Dashed: true}
		} else {
			marks[c.Arc] = scene.Mark{Halo: scene.Accent, Dashed: true}
		}
	}
	delete(marks, 0)
	r.Arcs = slices.DeleteFunc(slices.Clone(r.Arcs), func(c consistency.ArcChange) bool { return c.To == 0 })
	variant, err := n.Edit(r.Apply)
	return variant, marks, err
}
