package reduce

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/reduce/transform"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/compose"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

// A tool is a command with a sentence for the panel.
type tool struct {
	name, about string
	run         func(*desk.Sheet)
	applies     func(*desk.Sheet) bool // nil for always; run gives the reason if it does not
}

// A kind of tools has a submenu of Net, and a section of the panel.
type kind struct {
	name, about string
	tools       []tool
}

func kinds() []kind {
	patterns := kind{name: lang.T("Insert a Pattern")}
	for _, p := range compose.Patterns() {
		patterns.tools = append(patterns.tools, tool{name: p.Name + " Pattern", about: p.Summary, run: func(s *desk.Sheet) { insertPattern(s, p) }})
	}
	refine := transformation(lang.T("Refine Transition"), lang.T("Into a beginning, an activity and an end. Keeps the verdicts where R1 could undo it."), false, quickly(transform.Refine))
	whole := refine.run
	refine.applies = func(s *desk.Sheet) bool { return s.Editor.Selects(1, is[model.Transition]) }
	refine.run = func(s *desk.Sheet) {
		if _, transitions := s.SelectedNodes(); transitions == nil {
			s.Refused(words.Errorf("select the transition to refine"))
			return
		}
		whole(s)
	}
	return []kind{
		{lang.T("Transform"), lang.T("Each acts on the selected nodes, or else on the whole net, and can be undone."), []tool{
			transformation(lang.T("Impure to Pure"), lang.T("Splits transitions that give back what they take. Keeps the verdicts."), false, quickly(transform.Pure)),
			transformation(lang.T("Weighted to Ordinary"), lang.T("Leaves only arcs of weight 1. Keeps all verdicts but reversibility."), true, quickly(transform.Ordinary)),
			transformation(lang.T("Capacities to Places"), lang.T("Counts the room left in a new place. Keeps the firing sequences."), true, quickly(transform.Complement)),
			transformation(lang.T("Inhibitors to Plain Arcs"), lang.T("For bounded places. Keeps the firing sequences."), true, transform.Uninhibit),
			refine,
		}},
		{lang.T("Compose"), "", []tool{
			fusion[model.Place](lang.T("Fuse Places"), lang.T("The selected places become one, such as a shared resource.")),
			fusion[model.Transition](lang.T("Fuse Transitions"), lang.T("The selected transitions become one, and fire together.")),
			{name: lang.T("Insert a Net…"), about: lang.T("Adds the net of a file, and fuses nodes of the same name."), run: chooseNet},
		}},
		patterns,
	}
}

func commands() (list []desk.Command) {
	for _, k := range kinds() {
		for _, t := range k.tools {
			list = append(list, desk.Command{
				Menu: words.Phrase("Net/" + k.name), Name: words.Phrase(t.name), Divided: list == nil, Run: t.run,
				Applies: func(s *desk.Sheet) bool { return s.Player() == nil && (t.applies == nil || t.applies(s)) },
			})
		}
	}
	return list
}

// tools returns the commands as sections of the panel.
func tools(s *desk.Sheet) fyne.CanvasObject {
	sections := kit.Column(2)
	for _, k := range kinds() {
		rows := kit.Column(1)
		if k.about != "" {
			rows.Objects = append(rows.Objects, panel.Inset(kit.Paragraph(k.about, kit.Small), kit.Pad(0, 0)))
		}
		for _, t := range k.tools {
			text := kit.Column(1, kit.Paragraph(t.name, kit.Body.In(scene.Accent)), kit.Paragraph(t.about, kit.Small))
			rows.Objects = append(rows.Objects, kit.NewChoice(kit.Pad(8, 5, text), func() { s.Play(nil); t.run(s) }))
		}
		heading := map[bool]string{true: lang.T("Patterns"), false: k.name}[k.name == "Insert a Pattern"]
		sections.Objects = append(sections.Objects, kit.Section(heading, new(bool), rows))
	}
	return sections
}

func is[T model.Item](item model.Item) bool {
	_, ok := item.(T)
	return ok
}

// edit makes a change with the canvas in front, and reports whether it was accepted.
func edit(s *desk.Sheet, label string, change func(*model.Edit) error) bool {
	s.ShowTab(s, nil)
	err := s.Edit(label, change)
	if err != nil {
		s.Refused(err)
	}
	return err == nil
}

// inBackground runs work, and then hands its result to use or tells the user why not.
func inBackground[T any](s *desk.Sheet, work func() (T, error), use func(T)) {
	closed := false
	stop := s.On(desk.Closed, func() { closed = true })
	go func() {
		result, err := desk.Guard(work)
		s.Do(func() {
			switch stop(); {
			case closed:
			case err != nil:
				s.Refused(err)
			default:
				use(result)
			}
		})
	}()
}

type planner func(context.Context, *flat.Net, []int, analysis.Budget) (transform.Change, error)

func quickly(plan func(*flat.Net, []int) (transform.Change, error)) planner {
	return func(_ context.Context, n *flat.Net, nodes []int, _ analysis.Budget) (transform.Change, error) {
		return plan(n, nodes)
	}
}

func transformation(name, about string, ofPlaces bool, plan planner) tool {
	return tool{name: name, about: about, run: func(s *desk.Sheet) {
		n := s.Flat()
		places, nodes := s.SelectedNodes()
		if ofPlaces {
			nodes = places
		}
		inBackground(s, func() (transform.Change, error) {
			ctx, cancel := context.WithTimeout(context.Background(), desk.Patience)
			defer cancel()
			change, err := plan(ctx, n, nodes, analysis.Budget{Workers: 1})
			if err != nil && nodes != nil {
				err = words.Errorf("%w (only the selection was looked at)", err)
			}
			return change, err
		}, func(change transform.Change) { carryOut(s, n, name, change) })
	}}
}

// carryOut changes the net, or a flat copy if it has colors or subnets.
func carryOut(s *desk.Sheet, n *flat.Net, label string, change transform.Change) {
	switch {
	case n != s.Flat():
		s.Refused(words.Errorf("the net changed while the transformation was worked out, so it was not made"))
	case s.Direct():
		if edit(s, label, change.Apply) {
			s.Notify(change.Summary)
		}
	default:
		changed, err := n.Drawn.Edit(change.Apply)
		if err != nil {
			s.Refused(err)
			return
		}
		s.OpenNet(s.Doc.Stem()+"-transformed", changed).Notify(lang.T("On a flat copy: %s", change.Summary))
	}
}

func fusion[T model.Item](name, about string) tool {
	return tool{name, about, func(s *desk.Sheet) {
		n := s.Editor.Drawing().Net
		nodes := slices.DeleteFunc(s.Editor.Selection(), func(id model.ID) bool { return !is[T](n.Item(id)) })
		if edit(s, name, func(e *model.Edit) error { return compose.Fuse(e, nodes) }) {
			s.Editor.Select(nodes[0])
		}
	}, func(s *desk.Sheet) bool { return s.Editor.Selects(2, is[T]) }}
}

// offsetFor puts a part of some bounds beside the drawing or below it, whichever
// keeps the whole more compact.
func offsetFor(s *desk.Sheet, part scene.Rect) scene.Point {
	const gap = 50
	if len(s.Editor.Drawing().Nodes) == 0 {
		return scene.Snap(s.Editor.InView().Center().Sub(part.Center()))
	}
	whole := s.Editor.Scene().Bounds
	corner := scene.Pt(whole.Min.X, whole.Max.Y+gap)
	if both := whole.Size().Add(part.Size()); both.X < 1.4*both.Y {
		corner = scene.Pt(whole.Max.X+gap, whole.Min.Y)
	}
	return scene.Snap(corner.Sub(part.Min))
}

func boundsOf(n *model.Net) scene.Rect { return scene.Draw(n).Scene(scene.Overlay{}).Bounds }

func present(s *desk.Sheet, added []model.ID) {
	s.Editor.Select(added...)
	s.Editor.Fit()
	s.Editor.RevealItems(added)
}

func insertPattern(s *desk.Sheet, p compose.Pattern) {
	var added []model.ID
	offset := offsetFor(s, boundsOf(p.Net))
	if edit(s, lang.T("Insert %s", p.Name), func(e *model.Edit) error { added = e.Insert(p.Net, offset); return nil }) {
		present(s, added)
	}
}

func chooseNet(s *desk.Sheet) {
	folder := filepath.Dir(s.Doc.Path())
	if s.Doc.Path() == "" {
		folder, _ = os.Getwd() // without one, the dialog picks
	}
	s.Stage().ChooseToOpen(lang.T("Insert a net"), folder, func(path string) {
		var bounds scene.Rect
		inBackground(s, func() (*format.File, error) {
			file, err := format.ReadFile(path)
			if err == nil {
				file.Net = layout.Complete(file.Net)
				bounds = boundsOf(file.Net)
			}
			return file, err
		}, func(file *format.File) { insertNet(s, file, offsetFor(s, bounds)) })
	})
}

func insertNet(s *desk.Sheet, file *format.File, offset scene.Point) {
	var added []model.ID
	var fused []string
	if !edit(s, lang.T("Insert a Net"), func(e *model.Edit) (err error) { added, fused, err = compose.Insert(e, file.Net, offset); return err }) {
		return
	}
	present(s, added)
	said := lang.T("Inserted the net. No node had a name in common.")
	if fused != nil {
		said = lang.T("Inserted the net, and fused %s.", words.List(fused))
	}
	for _, warning := range file.Warnings {
		said += " " + warning
	}
	s.Notify(said)
}
