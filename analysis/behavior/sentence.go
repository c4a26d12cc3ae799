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
	return analysis.Verdict{Answer: analysis.Yes, Method: method, Reason: reason}
}

func no(method, reason string, e analysis.Evidence) analysis.Verdict {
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
	v := analysis.Verdict{Method: bySearch, Reason: "Not settled by the first " + seen + "."}
	switch {
	case s.engine == Symbolic || s.drawn().counts != nil && s.stopped == nil:
		v = analysis.Verdict{Method: byDiagram, Reason: "Not settled yet."}
		if err := cmp.Or(s.ctx.Err(), s.drawn().stopped); err != nil {
			v.Reason = analysis.Stopped(err) + " before this was settled."
		}
	case errors.Is(s.stopped, errEndless):
		v.Reason = analysis.Stopped(s.stopped) + "."
	case s.stopped != nil && s.infinite():
		v.Reason = "The net is unbounded. " + analysis.Stopped(s.stopped) + " after " + seen + "."
	case s.stopped != nil:
		v.Reason = analysis.Stopped(s.stopped) + " after " + seen + "."
	case s.ctx.Err() != nil:
		v.Reason = analysis.Stopped(s.ctx.Err()) + " before this was settled."
	case s.infinite():
		v.Reason = "The net is unbounded, and the first " + seen + " do not settle this."
	}
	return v
}

func (s *study) places(list []int) string { return words.List(s.net.PlaceNames(list)) }

func (s *study) sequence(steps []int) string {
	if len(steps) > 6 {
		return words.Count(len(steps), "firing")
	}
	return words.Sequence(s.net.TransitionNames(steps))
}

// after starts a sentence about the marking that a witness leads to.
func (s *study) after(witness []int) string {
	switch {
	case witness == nil:
		return "At some point"
	case len(witness) == 0:
		return "At the start"
	}
	return "After " + s.sequence(witness)
}

// once is after for a sentence that goes on with a name, which a list of names would run into.
func (s *study) once(witness []int) string {
	switch {
	case len(witness) == 0 || len(witness) > 6:
		return s.after(witness) + ", "
	case len(witness) == 1:
		return "Once " + s.sequence(witness) + " has fired, "
	}
	return "Once " + s.sequence(witness) + " have fired, "
}

func tokens(n int64) string {
	if n == 1 {
		return "one token"
	}
	return words.Count(n, "token")
}

// agree returns the form of a verb that goes with so many subjects.
func agree(subjects []int, one, several string) string {
	if len(subjects) == 1 {
		return one
	}
	return several
}
