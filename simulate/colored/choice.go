package colored

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// A Choice is the enabled bindings of a transition that agree with what a user has typed.
type Choice struct {
	Bindings []color.Binding
	More     bool       // there are others beyond the limit
	Open     bool       // there may be others, which only giving more colors will find
	Why      words.Text // a sentence, if there is no binding or the choice is open
}

// Choose returns up to limit enabled bindings of a transition. Typed is nil, or has for
// each variable a color or a blank. The name of an object stands for it as it is now.
func (g *Game) Choose(ctx context.Context, transition int, typed []string, limit int) (c Choice) {
	t := g.system.Transitions[transition]
	given := make([]color.Value, len(t.Variables))
	for i, text := range typed {
		if strings.TrimSpace(text) == "" {
			continue
		}
		e, err := expr.ParseMultiset(text)
		if err == nil {
			given[i], err = g.system.Value(e, t.Variables[i].Set)
		}
		if err != nil {
			return Choice{Why: words.Say("For %s: %v.", t.Variables[i].Name, err)}
		}
		given[i] = g.current(given[i])
	}
	var err error
	var free *color.InfiniteError
	c.Bindings, c.More, err = g.bindings(ctx, transition, given, limit)
	switch c.Open = err != nil; {
	case errors.As(err, &free):
		c.Why = words.Say("No token says what %s is: give it a value.", free.Variable.Name)
	case err != nil:
		c.Why = words.Sentence(words.Of(err))
	case len(c.Bindings) > 0:
	case !slices.Contains(given, ""):
		c.Why = g.obstacle(ctx, Step{transition, color.Bind(given...)})
	default:
		if c.Why = g.Why(ctx, transition); c.Why.Empty() {
			c.Why = words.Say("No enabled binding has these colors. Give all of them to see why.")
		}
	}
	return c
}

// current returns an object with the attributes that its token has, and any other color as it is.
func (g *Game) current(v color.Value) color.Value {
	identity := v.Identity()
	for p := 0; identity != v && p < len(g.marking); p++ {
		for _, token := range g.Tokens(p) {
			for _, part := range append(token.Color.Parts(), token.Color) {
				if part.Identity() == identity {
					return part
				}
			}
		}
	}
	return v
}
