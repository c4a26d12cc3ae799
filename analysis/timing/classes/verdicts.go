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
		return analysis.Verdict{Answer: answer, Method: words.Phrase(timing.Classes.String()), Reason: words.Plain(reason)}
	}
	names, silent := n.NeverFiring(func(t int) bool { return !fired[t] })
	classes := words.Say("%s classes", words.Group(fmt.Sprint(g.Len()))).String()
	if g.Len() == 1 {
		classes = "1 class"
	}

	switch unbounded, proved := errors.AsType[*timing.Obstacle](g.Stopped); {
	case proved:
		g.Summary = words.Say("There are infinitely many classes.").String()
		g.Bounded = timing.Classes.Unknown(unbounded)
		g.Bounded.Answer = analysis.No
		g.DeadlockFree = verdict(analysis.Unknown, words.Say("There is none in the first %s of infinitely many.", classes).String())
		g.QuasiLive = verdict(analysis.Unknown, words.Say("In the first %s, no firing of %s was seen.", classes, words.List(names)).String())
	case g.Stopped != nil:
		g.Summary = words.Say("%s after %s.", strings.TrimSuffix(analysis.Stopped(g.Stopped).String(), "."), classes).String()
		g.Bounded = verdict(analysis.Unknown, g.Summary)
		g.DeadlockFree, g.QuasiLive = g.Bounded, g.Bounded
	default:
		g.Summary = words.Say("The net has %s and %s.", classes, words.Count(g.EdgeCount(), "edge")).String()
		g.Bounded = verdict(analysis.Yes, words.Say("The classes are finitely many.").String())
		g.DeadlockFree = verdict(analysis.Yes, words.Say("Something can fire in every class.").String())
		g.QuasiLive = verdict(analysis.No, words.Say("%s can never fire.", words.List(names)).String())
		g.QuasiLive.Transitions = silent
	}

	if len(names) == 0 {
		g.QuasiLive = verdict(analysis.Yes, words.Say("Every transition can fire in time.").String())
	}
	if len(g.Deadlocks) > 0 {
		path := g.Path(g.Deadlocks[0])
		g.DeadlockFree = verdict(analysis.No, words.Say("Nothing can fire at the start.").String())
		if g.DeadlockFree.Witness = path; len(path) > 0 {
			g.DeadlockFree.Reason = words.Say("Nothing can fire after %s.", words.Sequence(n.TransitionNames(path)))
		}
	}
}
