package structure

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/shape"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func (p *structure) addClasses() {
	s := p.Add(classesHeading)
	section.Follow(s, section.Subject[[]shape.Class]{
		Work: func(_ context.Context, r desk.Run[[]shape.Class]) ([]shape.Class, error) {
			return shape.Classes(r.Net.Underlying()), nil
		},
		Summary: func(_ *flat.Net, classes []shape.Class) string {
			in := slices.DeleteFunc(slices.Clone(classes), func(c shape.Class) bool { return c.Answer != analysis.Yes })
			return lang.T("The net is in %d of %d subclasses. On the right are nodes that break the others.", len(in), len(classes))
		},
		Show: func(n *flat.Net, classes []shape.Class) []fyne.CanvasObject {
			return []fyne.CanvasObject{s.Rows(n, len(classes), func(i int) fyne.CanvasObject {
				icon, ink := panel.Finding{Verdict: classes[i].Verdict, Neutral: true}.Sign()
				node := kit.Clipped(culprit(n, classes[i]), kit.Small)
				node.Align = fyne.TextAlignTrailing
				return kit.Row(7, kit.NewIcon(icon, ink, 16), kit.Label(classes[i].Name, kit.Body), kit.Stretch(node))
			}, func(i int) fyne.CanvasObject {
				p.sheet.LightEvidence(scene.Accent, classes[i].Evidence)
				return section.Remark(lang.Show(classes[i].Reason))
			})}
		},
	})
	s.SetUnfolded(true)
}

// culprit returns, of the nodes that break a class, the one its reason names first.
func culprit(n *flat.Net, c shape.Class) (name string) {
	if c.Answer != analysis.No {
		return ""
	}
	reason, first := " "+strings.NewReplacer(",", " ", ".", " ").Replace(lang.Show(c.Reason))+" ", 0
	for _, node := range append(n.PlaceNames(c.Places), n.TransitionNames(c.Transitions)...) {
		at := strings.Index(reason, " "+node+" ")
		if at < 0 {
			at = len(reason)
		}
		if name == "" || at < first {
			name, first = node, at
		}
	}
	return name
}

// count is [words.Count] with "no" for zero.
func count(n int, noun string) string {
	if n == 0 {
		return lang.T("no %s", noun)
	}
	return lang.Show(words.Count(n, words.Noun(noun)))
}

type ends struct {
	shape.Ends
	conflicts []shape.Conflict
}

func (p *structure) addEnds() {
	s := p.Add(endsHeading)
	section.Follow(s, section.Subject[ends]{
		Work: func(_ context.Context, r desk.Run[ends]) (ends, error) {
			return ends{shape.EndsOf(r.Net), shape.Conflicts(r.Net)}, nil
		},
		Summary: func(_ *flat.Net, e ends) string {
			return lang.T("The net has %s, %s and %s.", count(len(e.SourcePlaces)+len(e.SourceTransitions), "source"), count(len(e.SinkPlaces)+len(e.SinkTransitions), "sink"), count(len(e.conflicts), lang.T("structural conflict")))
		},
		Show: func(n *flat.Net, e ends) (parts []fyne.CanvasObject) {
			add := func(kind, meaning string, places, transitions []int) {
				names := append(n.PlaceNames(places), n.TransitionNames(transitions)...)
				if len(names) > 1 {
					kind += "s"
				}
				if len(names) > 0 {
					parts = append(parts, s.Row(n, section.Text(lang.T("%s: %s", kind, words.List(names))), func() fyne.CanvasObject {
						p.sheet.LightNodes(scene.Accent, places, transitions)
						return section.Remark(meaning)
					}))
				}
			}
			add(lang.T("Source place"), lang.T("A source has no inputs."), e.SourcePlaces, nil)
			add(lang.T("Source transition"), lang.T("A source has no inputs."), nil, e.SourceTransitions)
			add(lang.T("Sink place"), lang.T("A sink has no outputs."), e.SinkPlaces, nil)
			add(lang.T("Sink transition"), lang.T("A sink has no outputs."), nil, e.SinkTransitions)
			if len(e.conflicts) == 0 {
				return parts
			}
			t := table.Table{Header: []words.Text{words.Say("Place"), words.Say("Transitions")}, Rows: len(e.conflicts), Cell: func(i, column int) words.Text {
				return words.Plain([]string{n.Places[e.conflicts[i].Place].Name, strings.Join(n.TransitionNames(e.conflicts[i].Transitions), ", ")}[column])
			}}
			return append(parts, s.Caption(lang.T("Conflicts"), "conflicts", t), s.Rows(n, t.Rows, func(i int) fyne.CanvasObject {
				return section.Text(lang.T("%s compete for %s", words.List(n.TransitionNames(e.conflicts[i].Transitions)), t.Cell(i, 0)))
			}, func(i int) fyne.CanvasObject {
				p.sheet.LightNodes(scene.Accent, []int{e.conflicts[i].Place}, e.conflicts[i].Transitions)
				return nil
			}))
		},
	})
}

func workflowClass(n *flat.Net) analysis.Verdict {
	classes := shape.Classes(n)
	return classes[slices.IndexFunc(classes, func(c shape.Class) bool { return c.Key == "workflow" })].Verdict
}

func isWorkflow(n *flat.Net) bool {
	return len(shape.EndsOf(n).SourcePlaces) == 1 && workflowClass(n).Answer == analysis.Yes
}

type workflow struct{ class, sound analysis.Verdict }

func (p *structure) addWorkflow() {
	s := p.Add(workflowHeading)
	section.Follow(s, section.Subject[workflow]{
		Work: func(ctx context.Context, r desk.Run[workflow]) (w workflow, _ error) {
			if w.class = workflowClass(r.Net); w.class.Answer == analysis.Yes {
				w.sound = shape.Soundness(ctx, r.Net.Underlying(), r.Budget)
			}
			return w, nil
		},
		Summary: func(*flat.Net, workflow) string {
			return lang.T("A workflow is sound if each case can finish, leaves nothing behind, and no task is dead.")
		},
		Show: func(n *flat.Net, w workflow) []fyne.CanvasObject {
			class := panel.Find(w.class, "A workflow net", "Not a workflow net")
			if class.Neutral = true; w.class.Answer != analysis.Yes {
				return []fyne.CanvasObject{s.Findings(n, class), panel.Inset(kit.Flow(0, panel.SampleButton(p.sheet, lang.T("See a workflow net"), "workflow")))}
			}
			sound := panel.Find(w.sound, "Sound", "Not sound")
			sound.Trace = lang.T("How the case goes wrong")
			return []fyne.CanvasObject{s.Findings(n, class, sound)}
		},
	})
}
