package structure

import (
	"context"
	"fmt"

	"github.com/jeton/jeton/analysis/structure/shape"
	"github.com/jeton/jeton/analysis/words"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/canvas/view"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
)

// A macrograph is the tab that shows each macroplace as one place, with its color
// and its number. It follows the drawing while it is open.
type macrograph struct {
	sheet  *desk.Sheet
	task   *desk.Task[picture]
	tab    *desk.Tab // nil while closed
	source *model.Net
}

type picture struct {
	net   *model.Net
	scene *scene.Scene
}

func newMacrograph(s *desk.Sheet) *macrograph {
	m := &macrograph{sheet: s}
	m.task = desk.NewTask[picture](s, nil, func() {
		if m.tab != nil && m.task.Fresh() {
			m.tab.Viewport.SetScene(m.task.Result.scene)
		}
	})
	s.On(desk.Changed, func() {
		if m.tab != nil && m.source != s.Net() {
			m.start()
		}
	})
	return m
}

func (m *macrograph) open() {
	if m.tab == nil {
		m.start()
		viewport := view.NewViewport()
		bar := kit.Row(12, kit.Stretch(panel.StatusLine(m.task, m.summary)), kit.NewButton(kit.Outlined, "Open as a net", "", func() {
			if m.task.Fresh() {
				m.sheet.OpenNet(m.sheet.Doc.Stem()+"-macrograph", m.task.Result.net)
			}
		}))
		m.tab = &desk.Tab{Title: "Macrograph", Viewport: viewport, OnClose: func() { m.tab = nil },
			Content: kit.Column(0, kit.Pad(12, 8, bar), kit.Rule(), kit.Stretch(viewport))}
	}
	m.sheet.ShowTab(m.sheet, m.tab)
}

func (m *macrograph) summary() string {
	if m.task.Net == nil {
		return ""
	}
	places, _, _ := m.task.Result.net.Size()
	return fmt.Sprintf("%s for %s. It can follow every run of the net, so its bounds hold there too.",
		words.Count(places, "macroplace"), words.Count(len(m.task.Net.Places), "place"))
}

func (m *macrograph) start() {
	drawn, direct := m.sheet.Net(), m.sheet.Direct()
	m.source = drawn
	m.task.SetWork(func(ctx context.Context, r desk.Run[picture]) (picture, error) {
		n := r.Net
		if direct && n.Drawn != drawn {
			n = flat.Compile(drawn) // for the positions
		}
		d, err := shape.Decompose(ctx, n.Underlying())
		if err != nil {
			return picture{}, err
		}
		net, err := d.Macrograph()
		if err != nil {
			return picture{}, err
		}
		net = layout.Complete(net)
		marks := map[model.ID]scene.Mark{}
		for place := range model.All[model.Place](net) {
			marks[place.ID] = partMark(len(marks))
		}
		return picture{net, scene.Draw(net).Scene(scene.Overlay{Marks: marks})}, nil
	})
}
