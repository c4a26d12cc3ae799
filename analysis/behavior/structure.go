package behavior

import (
	"context"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior/internal/probe"
	"github.com/jeton/jeton/model/flat"
)

// structuralProofs are what the arcs and the initial marking prove.
type structuralProofs struct {
	limits []int64 // by place; [flat.Unlimited] for none
}

// proveByStructure passes on its proofs each time that it has more.
func proveByStructure(_ context.Context, n *flat.Net, _ analysis.Budget, pass func(*structuralProofs)) {
	proofs := &structuralProofs{limits: make([]int64, len(n.Places))}
	for p, rises := range probe.OutlookOf(n, n.Initial).Rises {
		if proofs.limits[p] = n.Initial[p]; rises {
			proofs.limits[p] = flat.Unlimited
		}
	}
	pass(proofs)
}

func (s *structuralProofs) addTo(*Report) {}
