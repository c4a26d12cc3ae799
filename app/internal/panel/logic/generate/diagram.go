package generate

import (
	"context"
	"strings"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/graph"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/logic"
)

// A diagramTab shows the memories and modules as blocks.
type diagramTab struct {
	page  *page
	tab   *desk.Tab // nil while closed
	task  *desk.Task[*scene.Scene]
	drawn *logic.Decomposition
}

func (t *diagramTab) open() {
	p := t.page
	if t.task == nil {
		t.task = desk.NewTask(p.sheet, drawBlocks(nil), func() {
			if t.tab != nil && t.task.Fresh() {
				t.tab.Viewport.SetScene(t.task.Result)
				t.tab.Viewport.Fit()
			}
		})
	}
	if t.tab == nil {
		viewport := view.NewViewport()
		status := panel.StatusLine(t.task, func() string {
			if t.drawn == nil {
				return lang.T("There are no modules to draw. Choose Modules on the Generate page, which says what stands in the way.")
			}
			return lang.T("Each arrow is a channel of two wires: the call goes with it, and the response comes back.")
		})
		t.tab = &desk.Tab{Title: lang.T("Block diagram"), Stem: "block-diagram", Viewport: viewport, Content: kit.Column(0, kit.Pad(12, 8, status), kit.Rule(), kit.Stretch(viewport))}
		t.tab.OnClose = func() {
			t.tab, t.drawn = nil, nil
			p.follow()
		}
		t.show()
	}
	p.sheet.ShowTab(p.sheet, t.tab)
}

func (t *diagramTab) show() {
	if t.tab == nil || !t.page.fresh() {
		return
	}
	if t.drawn = nil; t.page.result() != nil {
		t.drawn = t.page.result().Decomposition
	}
	t.task.SetWork(drawBlocks(t.drawn))
}

func drawBlocks(d *logic.Decomposition) func(context.Context, desk.Run[*scene.Scene]) (*scene.Scene, error) {
	return func(ctx context.Context, _ desk.Run[*scene.Scene]) (*scene.Scene, error) {
		if d == nil {
			return &scene.Scene{}, nil
		}
		drawing, err := graph.Draw(ctx, blocks(d))
		if ctx.Err() != nil {
			return &scene.Scene{}, nil // the status line offers to go on
		} else if err != nil {
			return nil, err
		}
		s := drawing.Scene()
		for i, m := range d.Modules {
			drawing.Ring(s, len(d.Memories)+i, 0, kindInk(m.Kind))
		}
		return s, nil
	}
}

// blocks has a node for each memory, then for each module.
//
//lang:fixed drawings are exported
func blocks(d *logic.Decomposition) (g graph.Graph) {
	// The block at which calls enter a place or a transition, and that which they leave.
	type ends struct{ in, out int }
	places, transitions := make([]ends, len(d.Memories)), map[int]ends{}
	link := func(from, to int) { g.Edges = append(g.Edges, graph.Edge{From: from, To: to}) }
	for i, m := range d.Memories {
		g.Nodes, places[i] = append(g.Nodes, graph.Node{Name: "Memory", Text: m.Name}), ends{i, i}
	}
	for _, m := range d.Modules {
		block, node := len(g.Nodes), graph.Node{Name: letter(m.Kind) + strings.ToLower(string(m.Kind[1:])), Text: m.Name}
		place, t := m.Places[0], m.Transitions[0]
		switch junction, joined := transitions[t]; {
		case m.Kind == logic.Selection:
			places[place].out = block
			link(place, block)
		case m.Kind == logic.Attribution:
			places[place].in = block
			link(block, place)
		case joined:
			transitions[t] = ends{junction.in, block}
			link(junction.in, block)
		default:
			if transitions[t] = (ends{block, block}); d.Calls[t].Condition != "1" {
				node.Text += "\nif " + d.Calls[t].Condition
			}
		}
		g.Nodes = append(g.Nodes, node)
	}
	for t, call := range d.Calls {
		for _, place := range call.From {
			link(places[place].out, transitions[t].in)
		}
		for _, place := range call.To {
			link(transitions[t].out, places[place].in)
		}
	}
	return g
}
