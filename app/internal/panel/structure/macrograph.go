package structure

import (
	"context"

	"github.com/jeton/jeton/analysis/structure/shape"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// A macrograph is the tab that shows each macroplace as one place, with its color
// and its number. It follows the edits while it is open.
type macrograph struct {
	sheet *desk.Sheet
	task  *desk.Task[picture]
	tab   *desk.Tab // nil while closed
}

type picture struct {
	net   *model.Net
	scene *scene.Scene
}

func newMacrograph(s *desk.Sheet) *macrograph {
	m := &macrograph{sheet: s}
	m.task = desk.NewTask(s, drawMacrograph, m.show)
	return m
}

func (m *macrograph) open() {
	if m.tab == nil {
		viewport := view.NewViewport()
		bar := kit.Row(12, kit.Stretch(panel.StatusLine(m.task, m.summary)), kit.NewButton(kit.Outlined, lang.T("Open as a net"), "", func() {
			if m.task.Fresh() {
				m.sheet.OpenNet(m.sheet.Doc.Stem()+"-macrograph", m.task.Result.net)
			}
		}))
		m.tab = &desk.Tab{Title: lang.T("Macrograph"), Stem: "macrograph", Viewport: viewport, Content: kit.Column(0, kit.Pad(12, 8, bar), kit.Rule(), kit.Stretch(viewport))}
		m.tab.OnClose = func() {
			m.tab = nil
			m.task.Follow(false)
		}
		m.task.Follow(true)
		m.show()
	}
	m.sheet.ShowTab(m.sheet, m.tab)
}

func (m *macrograph) summary() string {
	if m.task.Net == nil {
		return ""
	}
	places, _, _ := m.task.Result.net.Size()
	return lang.T("%s for %s. It can follow every run of the net, so its bounds hold there too.", words.Count(places, "macroplace"), words.Count(len(m.task.Net.Places), "place"))
}

func (m *macrograph) show() {
	if m.tab != nil && m.task.Fresh() {
		m.tab.Viewport.SetScene(m.task.Result.scene)
		m.tab.Viewport.Fit()
	}
}

// drawMacrograph lays the graph out anew: in the net's own positions, arcs that have
// lost their bends would run through nodes.
func drawMacrograph(ctx context.Context, r desk.Run[picture]) (picture, error) {
	d, err := shape.Decompose(ctx, r.Net.Underlying())
	if err != nil {
		return picture{}, err
	}
	net, err := d.Macrograph()
	if err != nil {
		return picture{}, err
	}
	if arranged, err := layout.Arrange(ctx, net); err == nil {
		net = arranged
	} else {
		net = layout.Complete(net)
	}
	marks := map[model.ID]scene.Mark{}
	for place := range model.All[model.Place](net) {
		marks[place.ID] = partMark(len(marks))
	}
	return picture{net, scene.Draw(net).Scene(scene.Overlay{Marks: marks})}, nil
}
