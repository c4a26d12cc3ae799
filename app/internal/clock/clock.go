package clock

import (
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/simulate/clocked"
)

// Start plays a net with its clocks, and reports whether it has any.
func Start(*desk.Sheet) bool { return false }

// Replay plays a dated sequence of the sheet's flat net on its canvas.
func Replay(s *desk.Sheet, heading string, sequence []clocked.Dated) {}
