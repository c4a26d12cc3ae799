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
		a.stopped(words.List(open), ctx.Err())
	}
	return list
}

// claims adds a table of verdicts.
func (a *author) claims(heading, text string, list []claim) {
	a.list(heading, text, []string{"Property", answerColumn, "Reason and evidence", "Method"}, len(list), func(i int) []string {
		c := list[i]
		return []string{c.property, c.Answer.String(), strings.Join(append([]string{c.Reason}, a.evidence(c)...), "\n"), c.Method}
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
	add("Fire", a.net.TransitionNames(e.Witness))
	add("Repeat", a.net.TransitionNames(e.Loop))
	add("Places", a.net.PlaceNames(e.Places))
	add("Transitions", a.net.TransitionNames(e.Transitions))
	if meaning, ok := certificates[c.property+" "+c.Answer.String()]; ok {
		add(meaning, terms(e.PlaceVector, a.net.PlaceNames))
		add(meaning, terms(e.TransitionVector, a.net.TransitionNames))
	}
	return lines
}

func (a *author) behavior(ctx context.Context) {
	r := behavior.Check(ctx, a.net, a.budget)
	if r.Stopped != nil {
		a.stopped("The count of markings", r.Stopped)
	}
	a.unbounded = r.Bounded.Answer == analysis.No
	if count := r.States.Value; r.States.Kind == behavior.Exact && count.IsInt64() && count.Int64() <= mostMarkings {
		a.markings = int(count.Int64())
	}
	a.begin("Behavior")
	a.claims("", strings.TrimSpace(words.Sentence(r.Summary())+" "+r.Caveat), a.noteUnknown(ctx, []claim{
		{"Bounded", r.Bounded}, {"Safe", r.Safe}, {"Deadlock-free", r.DeadlockFree}, {"No dead transition", r.QuasiLive},
		{"Live", r.Live}, {"Reversible", r.Reversible}, {"Has a home state", r.HomeState}, {"Persistent", r.Persistent},
	}))
	a.showFault("How tokens pile up", r.Bounded)
	if a.showFault("The deadlock", r.DeadlockFree); r.DeadlockFree.Answer != analysis.No {
		a.showFault("Where the net stops being live", r.Live)
	}
	var queries []claim
	for _, q := range r.Queries {
		queries = append(queries, claim{strings.TrimSpace(q.Query.Label + "\n" + q.Query.Formula.String()), q.Verdict})
	}
	if queries != nil {
		a.claims("Queries", "", a.noteUnknown(ctx, queries))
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
		a.list("Bounds", "", []string{"Most tokens", "Places"}, len(bounds), func(i int) []string {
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
	text := "The initial marking."
	if len(fired) > 0 {
		text = "The marking after " + joined(n.TransitionNames(fired)) + "."
	}
	if len(o.Marks) > 0 {
		text += " The nodes that the evidence names are ringed."
	}
	a.add(block{Heading: heading, Text: text, Figure: a.drawing.Excerpt(func(id model.ID) bool { return a.drawing.Note(id) == nil }).Scene(project.Top(a.drawing.Net, n).Overlay(o))})
}
