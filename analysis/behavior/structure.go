package behavior

import (
	"context"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/analysis/structure/shape"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// structuralProofs are what the arcs and the initial marking prove.
type structuralProofs struct {
	bounds  *linear.Bounds
	siphons shape.SiphonVerdicts
}

// proveByStructure publishes the bounds, which take a limited effort, and then what
// siphons prove in the time allowed.
func (p *prover) proveByStructure(ctx context.Context) {
	bounds := linear.StructuralBounds(ctx, p.net, p.quiet())
	p.structural.Store(&structuralProofs{bounds: bounds})
	ctx, cancel := allowance(ctx)
	defer cancel()
	p.structural.Store(&structuralProofs{bounds, shape.SiphonTrap(ctx, p.net, p.quiet())})
}

func (p *prover) addStructure(r *Report, s *structuralProofs) {
	settle(&r.Bounded, s.bounds.Bounded)
	settle(&r.Safe, s.bounds.Safe)
	settle(&r.DeadlockFree, s.siphons.DeadlockFree)
	if s.siphons.Live.Answer != analysis.Yes {
		return
	}
	for t := range r.Transitions {
		settle(&r.Transitions[t].Live, p.live(s.siphons.Live.Method, t))
	}
	if r.Families == nil { // a family may have no binding at all
		settle(&r.Live, s.siphons.Live)
	}
}

// explainDeadlock returns the places to blame for dead marking m, and a sentence on
// them if they are a siphon. It names those that had tokens at the start.
func (s *study) explainDeadlock(m flat.Marking) (places []int, sentence words.Text) {
	if siphon := shape.EmptiedSiphon(s.net, m); len(siphon) > 0 {
		drained := slices.DeleteFunc(slices.Clone(siphon), func(p int) bool { return s.net.Initial[p] == 0 })
		switch {
		case len(siphon) == 1 && len(drained) == 0:
			return siphon, words.Say("%s starts empty, and stays so.", s.places(siphon))
		case len(siphon) == 1:
			return siphon, words.Say("%s empties for good.", s.places(siphon))
		case len(drained) == 0:
			return siphon, words.Say("A siphon with %s starts empty.", s.places(siphon))
		}
		return siphon, words.Say("A siphon with %s empties.", s.places(drained))
	}
	for _, t := range s.net.Transitions {
		if i := slices.IndexFunc(t.Tests, func(t flat.Test) bool { return m[t.Place] < t.Min || m[t.Place] > t.Max }); i >= 0 {
			places = append(places, t.Tests[i].Place)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(places))), words.Text{}
}
