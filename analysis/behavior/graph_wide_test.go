package behavior_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/model/modeltest"
)

func TestExploreTakesFewerMarkingsOfAWideNet(t *testing.T) {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, "place a%d = 1\ntransition t%[1]d: a%[1]d -> b%[1]d\n", i)
	}
	g := behavior.Explore(t.Context(), modeltest.Flat(t, text.String()), analysis.Budget{}, 100_000)
	if g.Complete || g.Stopped != nil || g.Len() <= 200 || g.Len() > 5000 || g.Deadlocks != nil {
		t.Errorf("%d markings, complete %v, stopped %v, deadlocks %v", g.Len(), g.Complete, g.Stopped, g.Deadlocks)
	}
}
