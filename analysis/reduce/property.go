package reduce

import (
	"slices"
	"strings"

	"github.com/jeton/jeton/model/words"
)

// Properties is a set of properties. A change keeps one if the net has it
// afterwards exactly when it had it before.
type Properties uint8

// The properties. All but the last are the verdicts of package behavior.
const (
	Bounded Properties = 1 << iota
	Live
	DeadlockFree
	Safe
	QuasiLive
	Reversible
	HomeState
	// Invariants is kept if the place semiflows of the first net can be read from the
	// last, each of whose places stands for a weighted sum of the first one's.
	Invariants
)

// The usual sets.
const (
	Default  = Bounded | Live | DeadlockFree
	Behavior = Invariants - 1
)

var (
	keys  = []string{"bounded", "live", "deadlock_free", "safe", "quasi_live", "reversible", "home_state", "invariants"}
	nouns = []words.Phrase{"boundedness", "liveness", "deadlock freedom", "safeness", "quasi-liveness", "reversibility", "home states", "place invariants"}
)

// ParseProperties reads the names that Keys returns.
func ParseProperties(names []string) (set Properties, err error) {
	for _, name := range names {
		i := slices.Index(keys, strings.TrimSpace(name))
		if i < 0 {
			return 0, words.Errorf("%q is none of %s", name, strings.Join(keys, ", "))
		}
		set |= 1 << i
	}
	return set, nil
}

// Has reports whether s holds all of some properties.
func (s Properties) Has(some Properties) bool { return s&some == some }

// Keys names the properties as the command line does. The result is never nil.
func (s Properties) Keys() []string {
	picked := []string{}
	for i, key := range keys {
		if s.Has(1 << i) {
			picked = append(picked, key)
		}
	}
	return picked
}

// list names the properties for a person.
func (s Properties) list() words.Text {
	var picked []words.Text
	for i, noun := range nouns {
		if s.Has(1 << i) {
			picked = append(picked, words.Say(noun))
		}
	}
	return words.And(picked...)
}

// Sentence says which properties are kept, and which verdicts may change.
func (s Properties) Sentence() words.Text {
	kept, lost := s.list(), (Behavior &^ s).list()
	switch {
	case s == 0:
		return words.Say("Any verdict may change.")
	case s == Invariants:
		return words.Say("Keeps place invariants, and no verdict on behavior.")
	case lost.Empty():
		return words.Say("Keeps %s.", kept)
	}
	return words.Say("Keeps %s. May change %s.", kept, lost)
}

// unless returns s without some properties if they are lost.
func (s Properties) unless(lost bool, some Properties) Properties {
	if lost {
		return s &^ some
	}
	return s
}
