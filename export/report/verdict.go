package report

import (
	"context"
	"slices"
	"strings"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/canvas/project"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// A claim is a property with the verdict on it.
type claim struct {
	property string
	analysis.Verdict
}

const answerColumn = "Answer"

// noteUnknown notes the verdicts that the end of ctx left unknown.
func (a *author) noteUnknown(ctx context.Context, list []claim) []claim {
	var open []string
	for _, c := range list {
		if c.Answer == analysis.Unknown && ctx.Err() != nil {
			open = append(open, c.property)
		}
	}
	if open != nil {
		a.stopped(words.List(open).String(), ctx.Err())
	}
	return list
}

// claims adds a table of verdicts.
func (a *author) claims(heading, text string, list []claim) {
	a.list(heading, text, []string{words.Say("Property").String(), answerColumn, words.Say("Reason and evidence").String(), words.Say("Method").String()}, len(list), func(i int) []string {
		c := list[i]
		return []string{c.property, c.Answer.String(), strings.Join(append([]string{c.Reason.String()}, a.evidence(c)...), "\n"), c.Method.String()}
	})
}

// certificates says what the vector behind a verdict means. Any other vector is left
// out: it would prove the answer by another argument than the reason gives.
var certificates = map[string]string{
	"Consistent yes":           "Firing each transition this often changes no place",
	"Conservative yes":         "The weight of a token in each place",
	"Structurally bounded yes": "The weight of a token in each place",
	"Structurally bounded no":  "Firing each transition this often adds tokens, and no place loses any",
	"Repetitive yes":           "Firing each transition this often leaves no place with fewer tokens",
}

// evidence spells out what backs a verdict, a line for each kind.
func (a *author) evidence(c claim) (lines []string) {
	e := c.Evidence
	add := func(kind string, names []string) {
		if len(names) > 0 {
			lines = append(lines, kind+": "+joined(names))
		}
	}
	terms := func(v analysis.Vector, names func([]int) []string) []string {
		list := names(v.Support())
		for i, term := range v {
			list[i] += " = " + term.Value.String()
		}
		return list
	}
	add(words.Say("Fire").String(), a.net.TransitionNames(e.Witness))
	add(words.Say("Repeat").String(), a.net.TransitionNames(e.Loop))
	add(words.Say("Places").String(), a.net.PlaceNames(e.Places))
	add(words.Say("Transitions").String(), a.net.TransitionNames(e.Transitions))
	if meaning, ok := certificates[c.property+" "+c.Answer.String()]; ok {
		add(meaning, terms(e.PlaceVector, a.net.PlaceNames))
		add(meaning, terms(e.TransitionVector, a.net.TransitionNames))
	}
	return lines
}

func (a *author) behavior(ctx context.Context) {
	r := behavior.Check(ctx, a.net, a.budget)
	if r.Stopped != nil {
		a.stopped(words.Say("The count of markings").String(), r.Stopped)
	}
	a.unbounded = r.Bounded.Answer == analysis.No
	if count := r.States.Value; r.States.Kind == behavior.Exact && count.IsInt64() && count.Int64() <= mostMarkings {
		a.markings = int(count.Int64())
	}
	a.begin(words.Say("Behavior").String())
	a.claims("", strings.TrimSpace(words.Sentence(words.Plain(r.Summary())).String()+" "+r.Caveat), a.noteUnknown(ctx, []claim{
		{words.Say("Bounded").String(), r.Bounded}, {words.Say("Safe").String(), r.Safe}, {words.Say("Deadlock-free").String(), r.DeadlockFree}, {words.Say("No dead transition").String(), r.QuasiLive},
		{words.Say("Live").String(), r.Live}, {words.Say("Reversible").String(), r.Reversible}, {words.Say("Has a home state").String(), r.HomeState}, {words.Say("Persistent").String(), r.Persistent},
	}))
	a.showFault(words.Say("How tokens pile up").String(), r.Bounded)
	if a.showFault(words.Say("The deadlock").String(), r.DeadlockFree); r.DeadlockFree.Answer != analysis.No {
		a.showFault(words.Say("Where the net stops being live").String(), r.Live)
	}
	var queries []claim
	for _, q := range r.Queries {
		queries = append(queries, claim{strings.TrimSpace(q.Query.Label + "\n" + q.Query.Formula.String()), q.Verdict})
	}
	if queries != nil {
		a.claims(words.Say("Queries").String(), "", a.noteUnknown(ctx, queries))
	}
	var bounds []string
	holders := map[string][]int{}
	for p, bound := range r.Bounds {
		text := bound.String()
		if holders[text] == nil {
			bounds = append(bounds, text)
		}
		holders[text] = append(holders[text], p)
	}
	if bounds != nil {
		a.list(words.Say("Bounds").String(), "", []string{words.Say("Most tokens").String(), words.Say("Places").String()}, len(bounds), func(i int) []string {
			return []string{bounds[i], joined(a.net.PlaceNames(holders[bounds[i]]))}
		})
	}
}

// showFault draws the net in the marking that the witness of a no leads to, with
// the nodes of its evidence ringed.
func (a *author) showFault(heading string, v analysis.Verdict) {
	if v.Answer != analysis.No || a.drawing == nil || len(a.drawing.Nodes) > mostEvidence {
		return
	}
	n, fired := a.net, slices.Concat(v.Witness, v.Loop)
	m, o := slices.Clone(n.Initial), scene.Overlay{Tokens: map[model.ID]int64{}, Marks: map[model.ID]scene.Mark{}}
	for _, t := range fired {
		if n.Fire(m, t) != nil {
			return
		}
	}
	for p, count := range m {
		o.Tokens[n.Places[p].Origin] = count
	}
	for _, p := range v.Places {
		o.Marks[n.Places[p].Origin] = scene.Mark{Halo: scene.Bad}
	}
	for _, t := range v.Transitions {
		o.Marks[n.Transitions[t].Origin] = scene.Mark{Halo: scene.Bad}
	}
	text := words.Say("The initial marking.").String()
	if len(fired) > 0 {
		text = words.Say("The marking after %s.", joined(n.TransitionNames(fired))).String()
	}
	if len(o.Marks) > 0 {
		text += words.Say(" The nodes that the evidence names are ringed.").String()
	}
	a.add(block{Heading: heading, Text: text, Figure: a.drawing.Excerpt(func(id model.ID) bool { return a.drawing.Note(id) == nil }).Scene(project.Top(a.drawing.Net, n).Overlay(o))})
}
