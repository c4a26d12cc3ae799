package window

import (
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/inspect"
	"github.com/jeton/jeton/app/internal/panel/overview"
)

// panels lists the panels in the order of the rail.
func panels() []panel.Spec {
	return []panel.Spec{
		inspect.Spec,
		overview.Spec,
	}
}

func (p *page) overview() *overview.Panel {
	return p.panels[overview.Spec.Name].Panel.(*overview.Panel)
}
