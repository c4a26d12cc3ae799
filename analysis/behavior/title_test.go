package behavior_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/model/words"
)

func TestLabelsThatJetonWroteCanBeTranslatedAfterSaving(t *testing.T) {
	n := modeltest.Flat(t, "transition t: a + b + c + d + e + f -> \"g h\"")
	marked := &words.Language{Phrases: map[words.Phrase]string{}}
	for phrase, q := range map[words.Phrase]model.Query{
		"Can all places be empty?":                behavior.AskReachable(n, make(flat.Marking, 7)),
		"Can the marking %s be reached?":          behavior.AskReachable(n, flat.Marking{2, 1, 1, 1, 1, 0, 1}),
		"Can this marking of %s be reached?":      behavior.AskReachable(n, flat.Marking{1, 1, 1, 1, 1, 1, 1}),
		"Is %s ever marked?":                      behavior.AskTogether(n, []int{6}),
		"Are %s ever marked together?":            behavior.AskTogether(n, []int{3, 1}),
		"Can %s ever fire?":                       behavior.AskFires(n, 0),
		"Does %s always hold at most %s?":         behavior.AskBound(n, 1, 0),
		"Can the net always return to the start?": behavior.AskReturns(),
	} {
		marked.Phrases[phrase] = "» " + string(phrase)
		var err error
		if q.Formula, err = expr.ParseFormula(q.Formula.String()); err != nil {
			t.Fatal(err)
		}
		if got := behavior.Title(q).In(marked); got != "» "+q.Label {
			t.Errorf("%q gives %q", q.Label, got)
		}
		q.Label = strings.ToLower(q.Label)
		if got := behavior.Title(q).In(marked); got != q.Label {
			t.Errorf("the user's own %q gives %q", q.Label, got)
		}
	}
}
