// Package behavior answers questions about the markings that a net can reach: how
// many there are, the standard verdicts, and queries in computation tree logic.
//
// It lists the markings breadth first, and where they are many it also builds a
// decision diagram of them. Where neither gets to the end, it keeps what a part of the
// markings proves, and adds what random walks, the coverability set and the structure
// of the net prove. It always studies [flat.Net.Underlying], whose nodes have the same
// numbers as the net's.
package behavior

import (
	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model"
)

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
