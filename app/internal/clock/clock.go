package clock

import "github.com/jeton/jeton/app/internal/desk"

// Start plays a net with its clocks, and reports whether it has any.
func Start(*desk.Sheet) bool { return false }
