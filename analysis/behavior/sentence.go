package behavior

import (
	"cmp"
	"errors"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/words"
)

// The reasons that name no node.
const (
	alwaysSafe      = "No place ever holds more than one token."
	neverStuck      = "Some transition can fire in every marking."
	neverDisabled   = "No firing ever disables another transition."
	alwaysReturns   = "Every marking can return to the start."
	onlyInitial     = "There is only the initial marking."
	deadlockIsFinal = "The deadlock cannot return to the start."
	twoDeadlocks    = "The net has different deadlocks, so no marking can always be reached."
)

func yes(method, reason string) analysis.Verdict {
	return analysis.Verdict{Answer: analysis.Yes, Method: words.Phrase(method), Reason: words.Plain(reason)}
}

func no(method, reason string, e analysis.Evidence) analysis.Verdict {
	return analysis.Verdict{Answer: analysis.No, Method: words.Phrase(method), Reason: words.Plain(reason), Evidence: e}
}

// settle gives v the value found, unless it has an answer already.
func settle(v *analysis.Verdict, found analysis.Verdict) {
	if v.Answer == analysis.Unknown {
		*v = found
	}
}

// unknown says what stands in the way of the verdicts that are still open.
func (s *study) unknown() analysis.Verdict {
	seen := words.Count(s.space.Len(), "marking").String()
	v := analysis.Verdict{Method: bySearch, Reason: words.Say("Not settled by the first %s.", seen)}
	switch {
	case s.engine == Symbolic || s.drawn().counts != nil && s.stopped == nil:
		v = analysis.Verdict{Method: byDiagram, Reason: words.Say("Not settled yet.")}
		if err := cmp.Or(s.ctx.Err(), s.drawn().stopped); err != nil {
			v.Reason = words.Say("%s before this was settled.", analysis.Stopped(err))
		}
	case errors.Is(s.stopped, errEndless):
		v.Reason = words.Say("%s.", analysis.Stopped(s.stopped))
	case s.stopped != nil && s.infinite():
		v.Reason = words.Say("The net is unbounded. %s after %s.", analysis.Stopped(s.stopped), seen)
	case s.stopped != nil:
		v.Reason = words.Say("%s after %s.", analysis.Stopped(s.stopped), seen)
	case s.ctx.Err() != nil:
		v.Reason = words.Say("%s before this was settled.", analysis.Stopped(s.ctx.Err()))
	case s.infinite():
		v.Reason = words.Say("The net is unbounded, and the first %s do not settle this.", seen)
	}
	return v
}

func (s *study) places(list []int) string { return words.List(s.net.PlaceNames(list)).String() }

func (s *study) sequence(steps []int) string {
	if len(steps) > 6 {
		return words.Count(len(steps), "firing").String()
	}
	return words.Sequence(s.net.TransitionNames(steps)).String()
}

// after starts a sentence about the marking that a witness leads to.
func (s *study) after(witness []int) string {
	switch {
	case witness == nil:
		return words.Say("At some point").String()
	case len(witness) == 0:
		return words.Say("At the start").String()
	}
	return words.Say("After %s", s.sequence(witness)).String()
}

// once is after for a sentence that goes on with a name, which a list of names would run into.
func (s *study) once(witness []int) string {
	switch {
	case len(witness) == 0 || len(witness) > 6:
		return s.after(witness) + ", "
	case len(witness) == 1:
		return words.Say("Once %s has fired, ", s.sequence(witness)).String()
	}
	return words.Say("Once %s have fired, ", s.sequence(witness)).String()
}

func tokens(n int64) string {
	if n == 1 {
		return words.Say("one token").String()
	}
	return words.Count(n, "token").String()
}

// agree returns the form of a verb that goes with so many subjects.
func agree(subjects []int, one, several string) string {
	if len(subjects) == 1 {
		return one
	}
	return several
}
