package logic

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/jeton/jeton/analysis"
	study "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A preview is the tab that shows a controller before and after a simplification.
type preview struct {
	desk.Tab
	sheet *desk.Sheet
	body  *fyne.Container
}

func newPreview(s *desk.Sheet) *preview {
	p := &preview{sheet: s, body: kit.Stretch()}
	p.Tab = desk.Tab{Title: lang.T("Simplification"), Stem: "simplification", Content: kit.NewSurface(scene.Paper, scene.None, 0, p.body), Viewport: view.NewViewport()}
	s.On(desk.Rewritten, func() {
		p.Viewport.SetScene(&scene.Scene{})
		kit.Fill(p.body, kit.Pad(8, 8, panel.Empty(lang.T("The net has changed since this preview. Choose Preview again on the Simplify page of Logic."),
			kit.NewButton(kit.Outlined, lang.T("Back to the net"), "", func() { s.ShowTab(s, nil) }))))
	})
	return p
}

func (p *preview) show(n *flat.Net, step study.Step) {
	s, before := p.sheet, n.Drawn
	if s.Direct() {
		before = s.Net() // nodes may have been moved since
	}
	after, err := before.Edit(step.Apply)
	if err != nil {
		s.Refused(err)
		return
	}
	bar := kit.Row(8, kit.Stretch(kit.Clipped(lang.Show(step.Label), kit.Title)))
	if step.Same.Answer == analysis.Yes {
		bar.Add(applyButton(s, n, step))
	}
	top := view.NewViewport()
	pictures := []*scene.Scene{picture(before, after, scene.Accent), picture(after, before, scene.Good)}
	bounds := pictures[0].Bounds.Union(pictures[1].Bounds) // so that a node is at the same spot in each
	panes := container.NewGridWithColumns(1)
	if bounds.Size().X < 1.7*bounds.Size().Y {
		panes = container.NewGridWithColumns(2)
	}
	for i, viewport := range []*view.Viewport{top, p.Viewport} {
		places, transitions, _ := []*model.Net{before, after}[i].Size()
		caption := lang.T([]words.Phrase{"Before: %s, %s", "After: %s, %s"}[i], words.Count(places, "place"), words.Count(transitions, "transition"))
		pictures[i].Bounds = bounds
		viewport.SetScene(pictures[i])
		viewport.Fit()
		panes.Add(kit.Column(0, kit.Rule(), kit.Pad(14, 6, kit.Clipped(caption, kit.Small)), kit.Stretch(viewport)))
	}
	kit.Fill(p.body, kit.Column(0, kit.Pad(14, 8, kit.Column(2, bar, remark(lang.Show(words.Join(" ", step.Reason, step.Same.Reason))))), kit.Stretch(panes)))
	s.ShowTab(s, &p.Tab)
}

// picture draws n without its notes, and rings the nodes that are not so in the other net.
func picture(n, other *model.Net, ink scene.Ink) *scene.Scene {
	marks := map[model.ID]scene.Mark{}
	for node := range n.Nodes() {
		twin, ok := other.Node(node.ID)
		if !ok || twin.Name != node.Name || !slices.Equal(model.Attributes(n.Item(node.ID)), model.Attributes(other.Item(node.ID))) {
			marks[node.ID] = scene.Mark{Halo: ink}
		}
	}
	bare, _ := n.Edit(func(e *model.Edit) error { // nothing depends on a note
		for note := range model.All[model.Note](n) {
			e.Delete(note.ID)
		}
		return nil
	})
	return scene.Draw(layout.Complete(bare)).Scene(scene.Overlay{Marks: marks})
}
