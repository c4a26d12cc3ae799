package reduce

import "github.com/jeton/jeton/app/internal/panel"

// Spec introduces the panel.
var Spec panel.Spec
