// Package behavior answers questions about the markings that a net can reach: how
// many there are, the standard verdicts, and queries in computation tree logic.
//
// It lists the markings breadth first, and where they are many it also builds a
// decision diagram of them. Where neither gets to the end, it keeps what a part of the
// markings proves, and adds what random walks, the coverability set and the structure
// of the net prove. It always studies
// [flat.Net.Underlying], whose nodes have the same numbers as the net's.
package behavior

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// A Kind says how much is known of a [Figure].
type Kind uint8

// The kinds of figure.
const (
	AtLeast  Kind = iota // not known; Value is what has been seen so far
	Exact                // it is Value
	Infinite             // for a bound, ω
)

// A Figure is a count or a bound. Its numbers must not be changed.
type Figure struct {
	Kind   Kind
	Value  *big.Int // never nil
	AtMost *big.Int // for AtLeast, a proven upper limit; nil if there is none
}

// String returns "1,024", "infinite", "at least 12" or "2 to 5".
func (f Figure) String() string {
	value := words.Group(f.Value.String()).String()
	switch {
	case f.Kind == Exact:
		return value
	case f.Kind == Infinite:
		return "infinite"
	case f.AtMost != nil:
		return words.Say("%s to %s", value, words.Group(f.AtMost.String())).String()
	}
	return words.Say("at least %s", value).String()
}

// Counts are the sizes of the state space.
type Counts struct {
	States, Edges Figure
	MaxPlace      Figure   // the most tokens in one place
	MaxMarking    Figure   // the most tokens in one marking
	Bounds        []Figure // by place

	// Bounded says why the counts are infinite, if they are: Witness and then Loop,
	// again and again, fill the Places.
	Bounded analysis.Verdict

	// Stopped says what cut the work short, if anything did: the error of the context,
	// [analysis.ErrMemory], or another limit.
	Stopped error
	// Caveat says, for a timed net or a controller, what the results are worth. It
	// is empty for other nets.
	Caveat string
}

// Summary returns a phrase such as "6 markings, 8 firings".
func (c *Counts) Summary() string {
	count := func(f Figure, noun string) string {
		if f.Value.IsInt64() {
			return words.Count(f.Value.Int64(), words.Noun(noun)).String()
		}
		return words.Say("%s %ss", words.Group(f.Value.String()), noun).String()
	}
	switch c.States.Kind {
	case Infinite:
		return words.Say("Infinitely many markings").String()
	case AtLeast:
		return words.Say("At least %s", count(c.States, "marking")).String()
	}
	if digits := c.States.Value.String(); len(digits) > 15 { // the firings would only make it longer
		exponent := strings.Map(func(r rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[r-'0'] }, strconv.Itoa(len(digits)-1))
		return count(c.States, "marking") + " (" + digits[:1] + "." + digits[1:3] + "… × 10" + exponent + ")"
	}
	return count(c.States, "marking") + ", " + count(c.Edges, "firing")
}

// A Report holds the standard verdicts. Each stands on its own, with its method and
// evidence. Witnesses share their memory, and must not be changed.
type Report struct {
	Counts

	// Partial is set in the early reports of [Watch], whose unknowns may yet be settled.
	Partial bool

	Safe         analysis.Verdict // no: Witness puts two tokens in Places
	DeadlockFree analysis.Verdict // no: Witness ends in a deadlock; Places is its empty siphon, or what else blocks it
	QuasiLive    analysis.Verdict // no: the Transitions are dead, and no sequence can show that
	Live         analysis.Verdict // no: after Witness the Transitions never fire
	Conform      analysis.Verdict // safe and live
	Reversible   analysis.Verdict // no: after Witness there is no way back
	HomeState    analysis.Verdict // yes: Witness leads to one; no: to markings that shut out others for good
	Persistent   analysis.Verdict // no: after Witness, firing Transitions[0] disables Transitions[1]

	Transitions []TransitionReport
	// Families is by [flat.Net.Families], and nil for a net without colors. A family fires
	// when any of its bindings does. QuasiLive and Live above speak of the families.
	Families []TransitionReport

	// In an effective conflict, firing A disables B. Concurrent transitions leave
	// each other enabled, and the tokens suffice for both. A pair can be in both
	// lists, for different markings.
	Conflicts, Concurrent Pairs

	Queries []QueryReport // those saved with the net, in order
}

// A TransitionReport holds the verdicts on one transition. It is dead if QuasiLive is no.
type TransitionReport struct {
	QuasiLive analysis.Verdict // yes: Witness leads to a marking that enables it
	Live      analysis.Verdict // no: after Witness it never fires
}

// Pairs lists pairs of transitions, those nearest to the initial marking first.
type Pairs struct {
	List     []Pair
	Complete bool // false if not all markings were seen, or the list was cut at 1,000
}

// A Pair is two transitions, with a shortest way to a marking that shows their relation.
type Pair struct {
	A, B    int
	Witness []int
}

// A QueryReport is the verdict on a saved query. One that names a node which the
// net lacks is unknown, and says so.
type QueryReport struct {
	Query   model.Query
	Verdict analysis.Verdict
}
