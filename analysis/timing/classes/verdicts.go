package classes

import (
	"errors"
	"fmt"
	"strings"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/model/words"
)

// judge draws the verdicts from the classes found and the transitions that fired.
func (g *Graph) judge(fired []bool) {
	n := g.rule.net
	verdict := func(answer analysis.Answer, reason string) analysis.Verdict {
		return analysis.Verdict{Answer: answer, Method: timing.Classes.String(), Reason: reason}
	}
	names, silent := n.NeverFiring(func(t int) bool { return !fired[t] })
	classes := words.Group(fmt.Sprint(g.Len())) + " classes"
	if g.Len() == 1 {
		classes = "1 class"
	}

	switch unbounded, proved := errors.AsType[*timing.Obstacle](g.Stopped); {
	case proved:
		g.Summary = "There are infinitely many classes."
		g.Bounded = timing.Classes.Unknown(unbounded)
		g.Bounded.Answer = analysis.No
		g.DeadlockFree = verdict(analysis.Unknown, fmt.Sprintf("There is none in the first %s of infinitely many.", classes))
		g.QuasiLive = verdict(analysis.Unknown, fmt.Sprintf("In the first %s, no firing of %s was seen.", classes, words.List(names)))
	case g.Stopped != nil:
		g.Summary = fmt.Sprintf("%s after %s.", strings.TrimSuffix(analysis.Stopped(g.Stopped), "."), classes)
		g.Bounded = verdict(analysis.Unknown, g.Summary)
		g.DeadlockFree, g.QuasiLive = g.Bounded, g.Bounded
	default:
		g.Summary = fmt.Sprintf("The net has %s and %s.", classes, words.Count(g.EdgeCount(), "edge"))
		g.Bounded = verdict(analysis.Yes, "The classes are finitely many.")
		g.DeadlockFree = verdict(analysis.Yes, "Something can fire in every class.")
		g.QuasiLive = verdict(analysis.No, fmt.Sprintf("%s can never fire.", words.List(names)))
		g.QuasiLive.Transitions = silent
	}

	if len(names) == 0 {
		g.QuasiLive = verdict(analysis.Yes, "Every transition can fire in time.")
	}
	if len(g.Deadlocks) > 0 {
		path := g.Path(g.Deadlocks[0])
		g.DeadlockFree = verdict(analysis.No, "Nothing can fire at the start.")
		if g.DeadlockFree.Witness = path; len(path) > 0 {
			g.DeadlockFree.Reason = fmt.Sprintf("Nothing can fire after %s.", words.Sequence(n.TransitionNames(path)))
		}
	}
}
