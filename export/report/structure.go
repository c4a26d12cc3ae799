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
			a.list(title, f.Summary, []string{"Name", column}, len(f.Semiflows), func(i int) []string {
				return []string{letter + strconv.Itoa(i+1), side.Equation(n, f.Semiflows[i])}
			})
		}
	}
	a.begin("Invariants")
	inTurn(ctx, a.matrix,
		semiflows(linear.Places, "P-invariants", "y", "Holds in every reachable marking"),
		semiflows(linear.Transitions, "T-invariants", "x", "Firings that together change nothing"))
}

// matrix gives the rank, and the matrix itself if it fits a page.
func (a *author) matrix(ctx context.Context) {
	const title, mostPlaces, mostTransitions = "Incidence matrix", 30, 12
	n, b := a.net.Underlying(), block{Heading: title}
	if rank, err := linear.Rank(ctx, n, a.budget); err != nil {
		b.Text = "Its rank is unknown. " + a.stopped("The rank", err)
	} else {
		b.Text = "Its rank is " + strconv.Itoa(rank) + "."
	}
	if len(n.Places) > mostPlaces || len(n.Transitions) > mostTransitions {
		b.Text += " It is too large to be printed here."
	} else if len(n.Places) > 0 {
		b.Table = new(table.Table(linear.Incidence(n)))
	}
	a.add(b)
}

func (a *author) structure(ctx context.Context) {
	a.begin("Structure")
	inTurn(ctx, a.properties,
		a.placeSets("Siphons", "minimal siphon", "A siphon that is empty stays empty.", shape.Siphons),
		a.placeSets("Traps", "minimal trap", "A trap that is marked stays marked.", shape.Traps))
}

func (a *author) properties(ctx context.Context) {
	n := a.net.Underlying()
	var classes, found []claim
	steps := []func(context.Context){
		func(ctx context.Context) {
			found = append(found, claim{"Consistent", consistency.Check(ctx, n, a.budget).Verdict})
		},
		func(ctx context.Context) {
			found = append(found, claim{"Conservative", linear.Conservative(ctx, n, a.budget)})
		},
		func(ctx context.Context) {
			g := linear.CheckGrowth(ctx, n, a.budget)
			found = append(found, claim{"Structurally bounded", g.StructurallyBounded}, claim{"Repetitive", g.Repetitive})
		},
		func(ctx context.Context) {
			found = append(found, claim{"Siphon-trap property", shape.SiphonTrap(ctx, n, a.budget).Property})
		},
	}
	for _, class := range shape.Classes(n) {
		if classes = append(classes, claim{class.Name, class.Verdict}); class.Key == "workflow" && class.Answer == analysis.Yes {
			steps = append(steps, func(ctx context.Context) { found = append(found, claim{"Sound", shape.Soundness(ctx, n, a.budget)}) })
		}
	}
	a.list("Classes of nets", "", []string{"Class", answerColumn, "Reason"}, len(classes), func(i int) []string {
		return []string{classes[i].property, classes[i].Answer.String(), classes[i].Reason}
	})
	for i, step := range steps {
		steps[i] = func(ctx context.Context) {
			before := len(found)
			step(ctx)
			a.noteUnknown(ctx, found[before:])
		}
	}
	inTurn(ctx, steps...)
	a.claims("Structural properties", "", found)
}

func (a *author) placeSets(title, noun, meaning string, find func(context.Context, *flat.Net, analysis.Budget) ([]shape.PlaceSet, error)) func(context.Context) {
	return func(ctx context.Context) {
		sets, err := find(ctx, a.net.Underlying(), a.budget)
		text := meaning + " The net has " + words.Count(len(sets), noun) + "."
		if err != nil {
			text = meaning + " The search found " + words.Count(len(sets), noun) + ", and there may be more. " + a.stopped(title, err)
		}
		a.list(title, text, []string{"Places"}, len(sets), func(i int) []string { return []string{joined(a.net.PlaceNames(sets[i]))} })
	}
}
