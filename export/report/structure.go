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
	semiflows := func(side linear.Side, title words.Text, letter string, column words.Phrase) func(context.Context) {
		return func(ctx context.Context) {
			f := linear.Semiflows(ctx, n, side, 0, a.budget)
			if !f.Complete {
				a.cut(title, f.Summary)
			}
			a.list(title, f.Summary, []words.Phrase{"Name", column}, len(f.Semiflows), func(i int) []words.Text {
				return []words.Text{words.Plain(letter + strconv.Itoa(i+1)), words.Plain(side.Equation(n, f.Semiflows[i]))}
			})
		}
	}
	a.begin("Invariants")
	inTurn(ctx, a.matrix,
		semiflows(linear.Places, words.Say("P-invariants"), "y", "Holds in every reachable marking"),
		semiflows(linear.Transitions, words.Say("T-invariants"), "x", "Firings that together change nothing"))
}

// matrix gives the rank, and the matrix itself if it fits a page.
func (a *author) matrix(ctx context.Context) {
	const mostPlaces, mostTransitions = 30, 12
	n, b := a.net.Underlying(), block{Heading: words.Say("Incidence matrix")}
	if rank, err := linear.Rank(ctx, n, a.budget); err != nil {
		b.Text = words.Say("Its rank is unknown. %s", a.stopped(words.Say("The rank"), err))
	} else {
		b.Text = words.Say("Its rank is %d.", rank)
	}
	if len(n.Places) > mostPlaces || len(n.Transitions) > mostTransitions {
		b.Text = words.Join(" ", b.Text, words.Say("It is too large to be printed here."))
	} else if len(n.Places) > 0 {
		b.Table = new(table.Table(linear.Incidence(n)))
	}
	a.add(b)
}

func (a *author) structure(ctx context.Context) {
	a.begin("Structure")
	inTurn(ctx, a.properties,
		a.placeSets(words.Say("Siphons"), "minimal siphon", "A siphon that is empty stays empty.", shape.Siphons),
		a.placeSets(words.Say("Traps"), "minimal trap", "A trap that is marked stays marked.", shape.Traps))
}

func (a *author) properties(ctx context.Context) {
	n := a.net.Underlying()
	var classes, found []claim
	steps := []func(context.Context){
		func(ctx context.Context) {
			found = append(found, claimOf("Consistent", consistency.Check(ctx, n, a.budget).Verdict))
		},
		func(ctx context.Context) {
			found = append(found, claimOf("Conservative", linear.Conservative(ctx, n, a.budget)))
		},
		func(ctx context.Context) {
			g := linear.CheckGrowth(ctx, n, a.budget)
			found = append(found, claimOf("Structurally bounded", g.StructurallyBounded), claimOf("Repetitive", g.Repetitive))
		},
		func(ctx context.Context) {
			found = append(found, claimOf("Siphon-trap property", shape.SiphonTrap(ctx, n, a.budget).Property))
		},
	}
	for _, class := range shape.Classes(n) {
		if classes = append(classes, claim{words.Say(class.Name), class.Verdict}); class.Key == "workflow" && class.Answer == analysis.Yes {
			steps = append(steps, func(ctx context.Context) {
				found = append(found, claimOf("Sound", shape.Soundness(ctx, n, a.budget)))
			})
		}
	}
	a.list(words.Say("Classes of nets"), words.Text{}, []words.Phrase{"Class", answerColumn, "Reason"}, len(classes), func(i int) []words.Text {
		return []words.Text{classes[i].property, words.Say(classes[i].Answer.Phrase()), classes[i].Reason}
	})
	for i, step := range steps {
		steps[i] = func(ctx context.Context) {
			before := len(found)
			step(ctx)
			a.noteUnknown(ctx, found[before:])
		}
	}
	inTurn(ctx, steps...)
	a.claims(words.Say("Structural properties"), words.Text{}, found)
}

func (a *author) placeSets(title words.Text, noun words.Noun, meaning words.Phrase, find func(context.Context, *flat.Net, analysis.Budget) ([]shape.PlaceSet, error)) func(context.Context) {
	return func(ctx context.Context) {
		sets, err := find(ctx, a.net.Underlying(), a.budget)
		text := words.Say("%s The net has %s.", meaning, words.Count(len(sets), noun))
		if err != nil {
			text = words.Say("%s The search found %s, and there may be more. %s", meaning, words.Count(len(sets), noun), a.stopped(title, err))
		}
		a.list(title, text, []words.Phrase{"Places"}, len(sets), func(i int) []words.Text { return []words.Text{joined(a.net.PlaceNames(sets[i]))} })
	}
}
