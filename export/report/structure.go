package report

import (
	"context"
	"strconv"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/consistency"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/analysis/structure/shape"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func (a *author) invariants(ctx context.Context) {
	n := a.net.Underlying()
	semiflows := func(side linear.Side, title, letter, column string) func(context.Context) {
		return func(ctx context.Context) {
			f := linear.Semiflows(ctx, n, side, 0, a.budget)
			if !f.Complete {
				a.cut(title, f.Summary)
			}
			a.list(title, f.Summary, []string{words.Say("Name").String(), column}, len(f.Semiflows), func(i int) []string {
				return []string{letter + strconv.Itoa(i+1), side.Equation(n, f.Semiflows[i])}
			})
		}
	}
	a.begin(words.Say("Invariants").String())
	inTurn(ctx, a.matrix,
		semiflows(linear.Places, "P-invariants", "y", words.Say("Holds in every reachable marking").String()),
		semiflows(linear.Transitions, "T-invariants", "x", words.Say("Firings that together change nothing").String()))
}

// matrix gives the rank, and the matrix itself if it fits a page.
func (a *author) matrix(ctx context.Context) {
	const title, mostPlaces, mostTransitions = "Incidence matrix", 30, 12
	n, b := a.net.Underlying(), block{Heading: title}
	if rank, err := linear.Rank(ctx, n, a.budget); err != nil {
		b.Text = words.Say("Its rank is unknown. %s", a.stopped(words.Say("The rank").String(), err)).String()
	} else {
		b.Text = words.Say("Its rank is %d.", rank).String()
	}
	if len(n.Places) > mostPlaces || len(n.Transitions) > mostTransitions {
		b.Text += words.Say(" It is too large to be printed here.").String()
	} else if len(n.Places) > 0 {
		b.Table = new(table.Table(linear.Incidence(n)))
	}
	a.add(b)
}

func (a *author) structure(ctx context.Context) {
	a.begin(words.Say("Structure").String())
	inTurn(ctx, a.properties,
		a.placeSets(words.Say("Siphons").String(), words.Say("minimal siphon").String(), words.Say("A siphon that is empty stays empty.").String(), shape.Siphons),
		a.placeSets(words.Say("Traps").String(), words.Say("minimal trap").String(), words.Say("A trap that is marked stays marked.").String(), shape.Traps))
}

func (a *author) properties(ctx context.Context) {
	n := a.net.Underlying()
	var classes, found []claim
	steps := []func(context.Context){
		func(ctx context.Context) {
			found = append(found, claim{words.Say("Consistent").String(), consistency.Check(ctx, n, a.budget).Verdict})
		},
		func(ctx context.Context) {
			found = append(found, claim{words.Say("Conservative").String(), linear.Conservative(ctx, n, a.budget)})
		},
		func(ctx context.Context) {
			g := linear.CheckGrowth(ctx, n, a.budget)
			found = append(found, claim{words.Say("Structurally bounded").String(), g.StructurallyBounded}, claim{words.Say("Repetitive").String(), g.Repetitive})
		},
		func(ctx context.Context) {
			found = append(found, claim{words.Say("Siphon-trap property").String(), shape.SiphonTrap(ctx, n, a.budget).Property})
		},
	}
	for _, class := range shape.Classes(n) {
		if classes = append(classes, claim{class.Name, class.Verdict}); class.Key == "workflow" && class.Answer == analysis.Yes {
			steps = append(steps, func(ctx context.Context) {
				found = append(found, claim{words.Say("Sound").String(), shape.Soundness(ctx, n, a.budget)})
			})
		}
	}
	a.list(words.Say("Classes of nets").String(), "", []string{words.Say("Class").String(), answerColumn, words.Say("Reason").String()}, len(classes), func(i int) []string {
		return []string{classes[i].property, classes[i].Answer.String(), classes[i].Reason.String()}
	})
	for i, step := range steps {
		steps[i] = func(ctx context.Context) {
			before := len(found)
			step(ctx)
			a.noteUnknown(ctx, found[before:])
		}
	}
	inTurn(ctx, steps...)
	a.claims(words.Say("Structural properties").String(), "", found)
}

func (a *author) placeSets(title, noun, meaning string, find func(context.Context, *flat.Net, analysis.Budget) ([]shape.PlaceSet, error)) func(context.Context) {
	return func(ctx context.Context) {
		sets, err := find(ctx, a.net.Underlying(), a.budget)
		text := words.Say("%s The net has %s.", meaning, words.Count(len(sets), words.Noun(noun))).String()
		if err != nil {
			text = words.Say("%s The search found %s, and there may be more. %s", meaning, words.Count(len(sets), words.Noun(noun)), a.stopped(title, err)).String()
		}
		a.list(title, text, []string{words.Say("Places").String()}, len(sets), func(i int) []string { return []string{joined(a.net.PlaceNames(sets[i]))} })
	}
}
