package clocked

import (
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked/internal/engine"
	"github.com/jeton/jeton/simulate/clocked/internal/tick"
)

// Why says in one sentence why t cannot fire now, and returns "" if it can.
func (r *Run) Why(t int) string {
	if why := r.obstacle(t, r.engine.Now); why != "" {
		return why + "."
	}
	return ""
}

// Describe says what happened in an event, as in "cut starts".
func (r *Run) Describe(event Event) string {
	if event.Kind == Released {
		verb := "become"
		if event.Count == 1 {
			verb = "becomes"
		}
		return words.Say("%s in %s %s available", words.Count(event.Count, "token"), r.Net().Places[event.Node].Name, verb).String()
	}
	text := r.name(event.Node) + [...]string{Fired: words.Say(" fires").String(), Started: words.Say(" starts").String(), Finished: words.Say(" finishes").String()}[event.Kind]
	if event.Count > 1 {
		text += words.Say(" %s", words.Count(event.Count, "time")).String()
	}
	return text
}

func (r *Run) name(t int) string { return r.Net().Transitions[t].Name }

func (r *Run) spell(t tick.Time) string { return number(r.engine.Scale.Float(t)) }

// obstacle returns what is already known to keep t from firing at a date, or "".
func (r *Run) obstacle(t int, at tick.Time) string {
	e, name := r.engine, r.name(t)
	if !e.Enabled(t) {
		return r.disabled(t)
	}
	first, last := e.Window(t)
	switch rule := &e.Rules[t]; {
	case at.Less(e.Now):
		return words.Say("%s cannot fire at time %s, which is past", name, r.spell(at)).String()
	case !at.Less(tick.Never):
		return words.Say("%s cannot wait that long", name).String()
	case at.Less(first) && rule.LowOpen:
		return words.Say("%s can fire only after time %s", name, r.spell(first)).String()
	case at.Less(first):
		return words.Say("%s cannot fire before time %s", name, r.spell(first)).String()
	case last.Less(at) && rule.Law == engine.Immediate:
		return words.Say("%s is immediate, and cannot wait", name).String()
	case last.Less(at) && rule.HighOpen:
		return words.Say("%s must fire before time %s", name, r.spell(last)).String()
	case last.Less(at):
		return words.Say("%s must fire by time %s", name, r.spell(last)).String()
	case at != e.Now:
		return ""
	}
	switch u := e.Winner(t, at); {
	case u == t:
		return ""
	case e.Rules[u].Law == engine.Immediate && e.Rules[t].Law != engine.Immediate:
		return words.Say("%s is immediate, and goes before %s", r.name(u), name).String()
	default:
		return words.Say("%s has priority over %s", r.name(u), name).String()
	}
}

func (r *Run) disabled(t int) string {
	e, name, h := r.engine, r.name(t), r.hindrance(t)
	if h.kind == unhindered {
		if e.Weightless(t) {
			return words.Say("%s has no positive weight in this marking", name).String()
		}
		return words.Say("%s has no positive rate in this marking", name).String()
	}
	place, has := e.Net.Places[h.place], e.Counts[h.place]
	switch h.kind {
	case unavailable:
		return words.Say("%s waits until time %s for %s in %s", name, r.spell(h.until), words.Count(h.tokens, "available token"), place.Name).String()
	case lacking:
		return words.Say("%s needs %s in %s, which has %d", name, words.Count(h.tokens, "token"), place.Name, has).String()
	case inhibited:
		return words.Say("%s is inhibited by %s, which has %s", name, place.Name, words.Count(has, "token")).String()
	}
	text := words.Say("%s finds no room in %s, which has %d of %d", name, place.Name, has, place.Capacity).String()
	if coming := e.Counts[e.Sites[h.place].Room] - has; coming > 0 {
		text += words.Say(" and %d under way", coming).String()
	}
	return text
}

// forestalled says that the last event came before a firing that was asked for.
func (r *Run) forestalled(t int, at tick.Time) string {
	return words.Say("%s cannot fire at time %s: %s first, at %s", r.name(t), r.spell(at), r.Describe(r.lastEvent()), r.spell(r.engine.Now)).String()
}
