package behavior

import (
	"cmp"
	"errors"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/words"
)

// The reasons that name no node.
var (
	alwaysSafe      = words.Say("No place ever holds more than one token.")
	neverStuck      = words.Say("Some transition can fire in every marking.")
	neverDisabled   = words.Say("No firing ever disables another transition.")
	alwaysReturns   = words.Say("Every marking can return to the start.")
	onlyInitial     = words.Say("There is only the initial marking.")
	deadlockIsFinal = words.Say("The deadlock cannot return to the start.")
	twoDeadlocks    = words.Say("The net has different deadlocks, so no marking can always be reached.")
)

func yes(method words.Phrase, reason words.Text) analysis.Verdict {
	return analysis.Verdict{Answer: analysis.Yes, Method: method, Reason: reason}
}

func no(method words.Phrase, reason words.Text, e analysis.Evidence) analysis.Verdict {
	return analysis.Verdict{Answer: analysis.No, Method: method, Reason: reason, Evidence: e}
}

// settle gives v the value found, unless it has an answer already.
func settle(v *analysis.Verdict, found analysis.Verdict) {
	if v.Answer == analysis.Unknown {
		*v = found
	}
}

// unknown says what stands in the way of the verdicts that are still open.
func (s *study) unknown() analysis.Verdict {
	seen := words.Count(s.space.Len(), "marking")
	v := analysis.Verdict{Method: bySearch, Reason: words.Say("Not settled by the first %s.", seen)}
	switch {
	case s.engine == Symbolic || s.drawn().counts != nil && s.stopped == nil:
		v = analysis.Verdict{Method: byDiagram, Reason: words.Say("Not settled yet.")}
		if err := cmp.Or(s.ctx.Err(), s.drawn().stopped); err != nil {
			v.Reason = words.Say("%s before this was settled.", analysis.Stopped(err))
		}
	case errors.Is(s.stopped, errEndless):
		v.Reason = words.Sentence(analysis.Stopped(s.stopped))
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

func (s *study) places(list []int) words.Text { return words.List(s.net.PlaceNames(list)) }

func (s *study) sequence(steps []int) words.Text {
	if len(steps) > 6 {
		return words.Count(len(steps), "firing")
	}
	return words.Sequence(s.net.TransitionNames(steps))
}

// after starts a sentence about the marking that a witness leads to.
func (s *study) after(witness []int) words.Text {
	switch {
	case witness == nil:
		return words.Say("At some point")
	case len(witness) == 0:
		return words.Say("At the start")
	}
	return words.Say("After %s", s.sequence(witness))
}

// once is after for a sentence that goes on with a name, which a list of names would run into.
func (s *study) once(witness []int) words.Text {
	if len(witness) == 0 || len(witness) > 6 {
		return s.after(witness)
	}
	return words.Plural(len(witness), "Once %s has fired", "Once %s have fired", s.sequence(witness))
}

func tokens(n int64) words.Text {
	if n == 1 {
		return words.Say("one token")
	}
	return words.Count(n, "token")
}
