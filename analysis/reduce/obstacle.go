package reduce

import (
	"cmp"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// The functions here return a clause that says why a rule must stay away from a
// node, or "" if they see no reason.

// tied says why a node cannot vanish or be merged.
func (n *node) tied() string { return cmp.Or(n.Clock, n.Named) }

// limited says why more tokens in p may block a transition.
func (w *net) limited(p int) string {
	switch x := w.places[p]; {
	case x.capacity != flat.Unlimited:
		return words.Say("%s has a capacity", x.name).String()
	case x.inhibitors > 0:
		return words.Say("an inhibitor arc tests %s", x.name).String()
	}
	return ""
}

// sensitive says why it matters whether tokens reach p early or late.
func (w *net) sensitive(p int) string {
	if why := w.limited(p); why != "" || !w.hazards.Ruled {
		return why
	}
	for _, t := range w.places[p].neighbors {
		if w.transitions[t].Above && w.link(t, p).need() > 0 {
			return words.Say("%s enables %s, which has priority", w.places[p].name, w.transitions[t].name).String()
		}
	}
	return ""
}

// relay says why p does more than pass tokens on.
func (w *net) relay(p int) string {
	for _, t := range w.places[p].neighbors {
		if w.link(t, p).read > 0 {
			return words.Say("a read arc tests %s", w.places[p].name).String()
		}
	}
	return cmp.Or(w.places[p].tied(), w.limited(p))
}

// fixed says why some transitions cannot be merged or moved in time.
func (w *net) fixed(transitions ...int) string {
	for _, t := range transitions {
		x := w.transitions[t]
		if why := cmp.Or(x.tied(), w.hazards.Ranked(x.name, x.Node)); why != "" {
			return why
		}
	}
	return ""
}

// conditional says why t depends on more than the tokens that it takes.
func (w *net) conditional(t int) string {
	x := w.transitions[t]
	for _, l := range x.links {
		switch {
		case l.inhibit > 0:
			return words.Say("%s has an inhibitor arc", x.name).String()
		case l.read > 0:
			return words.Say("%s has a read arc", x.name).String()
		}
	}
	return ""
}

// needed says why p cannot go, even if it never lacks tokens.
func (w *net) needed(p int) string {
	for _, t := range w.places[p].neighbors {
		if why := w.transitions[t].Clock; why != "" {
			return why
		}
	}
	return cmp.Or(w.places[p].tied(), w.limited(p))
}

const (
	tooHeavy = "a weight would come near 10^18"
	tooLarge = "the net would grow instead of shrink"
)
