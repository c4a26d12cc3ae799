package overview

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/drawer"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// mainFindings are those that also have a chip. Safe stands for bounded too.
func mainFindings(s *desk.Sheet, n *flat.Net, r *behavior.Report) []panel.Finding {
	bounded := panel.Find(r.Bounded, "Bounded", "Unbounded")
	bounded.Trace = lang.T("How tokens pile up")
	if r.Safe.Answer == analysis.Yes {
		bounded = panel.Find(r.Safe, "Safe", "")
	}
	bounded.Key, bounded.More = lang.T("Bounded"), func() fyne.CanvasObject { return boundList(s, n, r) }

	deadlock := panel.Find(r.DeadlockFree, "No deadlock", "Can deadlock")
	deadlock.Trace, deadlock.Show = lang.T("A way to the deadlock"), lang.T("Show cause")
	if r.DeadlockFree.Method == "state space" {
		deadlock.Trace = lang.T("Shortest way to the deadlock")
	}

	live := panel.Find(r.Live, "Live", "Not live")
	live.Trace, live.More = lang.T("The way to the point of no return"), func() fyne.CanvasObject { return transitionList(s, n, r) }

	dead := panel.Find(r.QuasiLive, "No dead transition", "Dead transitions")
	if len(r.QuasiLive.Transitions) == 1 && r.QuasiLive.Answer == analysis.No {
		dead.Title = lang.T("Dead transition")
	}

	reversible := panel.Find(r.Reversible, "Reversible", "Not reversible")
	reversible.Trace = lang.T("The way to a marking with no way back")
	bounded.Chip, deadlock.Chip, live.Chip, dead.Chip, reversible.Chip = true, true, true, true, true
	return []panel.Finding{bounded, deadlock, live, dead, reversible}
}

func queryFindings(r *behavior.Report) (list []panel.Finding) {
	for _, q := range r.Queries {
		title := scene.Shorten(cmp.Or(q.Query.Label, q.Query.Formula.String()), 120)
		list = append(list, panel.Finding{Key: fmt.Sprint("query ", q.Query.ID), Title: title, Verdict: q.Verdict, Neutral: true})
	}
	return list
}

// furtherFindings are properties that a sound net may well lack.
func furtherFindings(s *desk.Sheet, n *flat.Net, r *behavior.Report) (list []panel.Finding) {
	if r.Safe.Answer != analysis.Yes {
		list = append(list, panel.Find(r.Safe, "Safe", "Not safe"))
	}
	persistent := panel.Find(r.Persistent, "Persistent", "Not persistent")
	persistent.More = func() fyne.CanvasObject {
		return kit.Column(4,
			pairList(s, n, r.Conflicts, lang.T("effective conflict"), lang.T("%s disables %s")),
			pairList(s, n, r.Concurrent, lang.T("concurrent pair"), lang.T("%s and %s")))
	}
	list = append(list, panel.Find(r.Conform, "Conform", "Not conform"), panel.Find(r.HomeState, "Has a home state", "No home state"), persistent)
	for i := range list {
		list[i].Neutral = true
	}
	return list
}

// rows lists a table's first two columns, and copies all of them.
func rows(s *desk.Sheet, heading, name string, t table.Table, choose func(int)) fyne.CanvasObject {
	list := kit.List(t.Rows, func(i int) fyne.CanvasObject {
		return kit.Row(8, kit.Stretch(kit.Paragraph(lang.Show(t.Cell(i, 0)), kit.Body)), kit.Label(lang.Show(t.Cell(i, 1)), kit.Small))
	}, func(i int) {
		if s.Light(scene.Overlay{}); i >= 0 {
			choose(i)
		}
	})
	return kit.Column(0, kit.Row(0, kit.Stretch(kit.Paragraph(heading, kit.Small)), panel.CopyButton(s, name, func() table.Table { return t })), list)
}

func boundList(s *desk.Sheet, n *flat.Net, r *behavior.Report) fyne.CanvasObject {
	bound := func(p int) string {
		if r.Bounds[p].Kind == behavior.Infinite {
			return "ω"
		}
		return r.Bounds[p].String()
	}
	onNet := kit.NewButton(kit.Outlined, lang.T("Show bounds on the net"), "", func() {
		marks := map[model.ID]scene.Mark{}
		for p, place := range n.Places {
			marks[place.Origin] = scene.Mark{Badge: bound(p)}
		}
		s.Light(scene.Overlay{Marks: marks})
	})
	t := table.Table{Header: []words.Text{words.Say("Place"), words.Say("Bound")}, Rows: len(n.Places), Cell: func(p, column int) words.Text {
		return words.Plain([]string{n.Places[p].Name, bound(p)}[column])
	}}
	return kit.Column(4, kit.Flow(0, onNet), rows(s, lang.T("Most tokens in each place"), "bounds", t, func(p int) { s.LightNodes(scene.Accent, []int{p}, nil) }))
}

// transitionList replays, for the chosen transition, the way to where it can never
// fire again, or else to where it first can. A colored net has its drawn transitions
// first, and then their bindings.
func transitionList(s *desk.Sheet, n *flat.Net, r *behavior.Report) fyne.CanvasObject {
	singly := make([]flat.Family, len(n.Transitions))
	for t := range singly {
		singly[t] = flat.Family{Name: n.Transitions[t].Name, Members: []int{t}}
	}
	if r.Families == nil {
		return livenessList(s, lang.T("Each transition; click for its evidence"), singly, r.Transitions)
	}
	return kit.Column(4, livenessList(s, lang.T("Each transition; click for its evidence"), n.Families, r.Families), livenessList(s, lang.T("Each binding"), singly, r.Transitions))
}

func livenessList(s *desk.Sheet, heading string, units []flat.Family, reports []behavior.TransitionReport) fyne.CanvasObject {
	level := func(t int) string {
		switch v := reports[t]; {
		case v.QuasiLive.Answer == analysis.No:
			return "dead"
		case v.Live.Answer == analysis.Yes:
			return "live"
		case v.QuasiLive.Answer == analysis.Yes && v.Live.Answer == analysis.No:
			return lang.T("quasi-live only")
		case v.QuasiLive.Answer == analysis.Yes:
			return "quasi-live"
		case v.Live.Answer == analysis.No:
			return lang.T("not live")
		}
		return "unknown"
	}
	t := table.Table{Header: []words.Text{words.Say("Transition"), words.Say("Liveness")}, Rows: len(units), Cell: func(t, column int) words.Text {
		return words.Plain([]string{units[t].Name, level(t)}[column])
	}}
	return rows(s, heading, "liveness", t, func(t int) {
		name, v := units[t].Name, reports[t]
		switch {
		case v.QuasiLive.Answer == analysis.No:
		case v.Live.Answer == analysis.No && v.Live.Witness != nil:
			drawer.Replay(s, lang.T("After this, %s never fires again", name), v.Live.Evidence)
		case v.QuasiLive.Witness != nil:
			drawer.Replay(s, lang.T("After this, %s can fire", name), v.QuasiLive.Evidence)
		}
		s.LightNodes(scene.Accent, nil, units[t].Members)
	})
}

func pairList(s *desk.Sheet, n *flat.Net, pairs behavior.Pairs, noun, phrase string) fyne.CanvasObject {
	heading := lang.Show(words.Count(len(pairs.List), words.Noun(noun)))
	if !pairs.Complete {
		heading += lang.T(" found so far")
	}
	if len(pairs.List) == 0 {
		return kit.Paragraph(heading, kit.Small)
	}
	say := func(i int) string {
		return fmt.Sprintf(phrase, n.Transitions[pairs.List[i].A].Name, n.Transitions[pairs.List[i].B].Name)
	}
	t := table.Table{Header: []words.Text{words.Say("Pair"), words.Text{}}, Rows: len(pairs.List), Cell: func(i, column int) words.Text { return words.Plain([]string{say(i), ""}[column]) }}
	return rows(s, heading, "pairs", t, func(i int) {
		pair := pairs.List[i]
		drawer.Replay(s, lang.T("The way to a marking with the %s: %s", noun, say(i)), analysis.Evidence{Witness: pair.Witness})
		s.LightNodes(scene.Accent, nil, []int{pair.A, pair.B})
	})
}
