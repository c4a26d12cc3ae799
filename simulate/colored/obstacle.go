package colored

import (
	"context"
	"slices"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/words"
)

// Obstacle says in a sentence why a step is not enabled, and "" if it is.
func (g *Game) Obstacle(ctx context.Context, s Step) string {
	t := g.system.Transitions[s.Transition]
	if fault := t.Fault(s.Binding); fault != "" {
		return words.Say("Here %s.", fault).String()
	}
	f, _, _ := t.Firing(s.Binding) // which has no fault
	if o := t.Obstacle(g.marking, f); o != nil {
		place := g.system.Places[o.Arc.Place]
		held := words.Say("%s has %s", place.Name, words.Count(o.Held, "token")).String()
		if o.Token.Color != color.Neutral {
			held += words.Say(" of color %s", o.Token.Color.String()).String()
		}
		switch o.Arc.Kind {
		case model.Inhibits:
			return words.Say("%s, and must have fewer than %d.", held, o.Token.Count).String()
		case model.Gives:
			return words.Say("%s, and would exceed its capacity of %d.", held, place.Capacity).String()
		}
		return words.Say("%s, and needs %d.", held, o.Token.Count).String()
	}
	switch u, err := g.rival(ctx, s.Transition); {
	case err != nil:
		return words.Say("%s has priority, and it is not known whether it can fire: %v.", g.system.Transitions[u].Name, err).String()
	case u >= 0:
		return words.Say("%s can fire, and has priority.", g.system.Transitions[u].Name).String()
	}
	return ""
}

// Why says in a sentence why a transition has no enabled binding, and "" if it has one.
func (g *Game) Why(ctx context.Context, transition int) string {
	switch list, _, err := g.Bindings(ctx, transition, nil, 1); {
	case len(list) > 0:
		return ""
	case err != nil:
		return words.Sentence(words.Of(err)).String()
	}
	t := g.system.Transitions[transition]
	var inputs []string
	for _, a := range t.Arcs {
		if name := g.system.Places[a.Place].Name; (a.Kind == model.Takes || a.Kind == model.Reads) && !slices.Contains(inputs, name) {
			if inputs = append(inputs, name); a.Size > 0 && len(g.Tokens(a.Place)) == 0 {
				return words.Say("%s is empty.", name).String()
			}
		}
	}
	why, left := "", int64(effort)
	_ = t.Match(ctx, color.Search{In: g.marking, Effort: &left}, func(b color.Binding) bool { // one example is enough
		if why = g.Obstacle(ctx, Step{transition, b}); b != "" {
			why = words.Say("With %s: %s", t.Spell(b), why).String()
		}
		return false
	})
	drawn, _ := model.Get[model.Transition](g.system.Drawn, t.Origin)
	switch {
	case why != "":
		return why
	case len(t.Variables) == 0:
		return g.Obstacle(ctx, Step{Transition: transition})
	case inputs == nil:
		return words.Say("No colors satisfy %s.", drawn.Guard).String()
	case drawn.Guard != nil:
		return words.Say("No tokens in %s match the arcs and satisfy %s.", words.List(inputs), drawn.Guard).String()
	}
	return words.Say("No tokens in %s match the arcs.", words.List(inputs)).String()
}
