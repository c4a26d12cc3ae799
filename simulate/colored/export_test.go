package colored

import (
	"context"

	"github.com/jeton/jeton/model/words"
)

// Obstacle judges one step without any search, for the twin of the tests.
func (g *Game) Obstacle(ctx context.Context, s Step) words.Text { return g.obstacle(ctx, s) }
