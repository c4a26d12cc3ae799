package clocked_test

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/simulate/clocked"
)

func TestRewindRepeatsTheUsersFirings(t *testing.T) {
	clocks := append([]string{"rate 2", "rate 1+p0", "interval (0,1)", "interval [1,inf)", "after uniform(1, 2)"}, fixedClocks...)
	rapid.Check(t, func(t *rapid.T) {
		n := timedNet(t, delays, clocks)
		r := start(t, n, clocked.Random)
		for range 60 {
			u := rapid.IntRange(0, len(n.Transitions)-1).Draw(t, "transition")
			first, last := r.Dates(u)
			// A firing that is refused is part of the test: it must leave no trace.
			switch action := rapid.IntRange(0, 9).Draw(t, "action"); {
			case action == 0:
				_ = r.Fire(t.Context(), u, first)
			case action == 1 && last != nil:
				_ = r.Fire(t.Context(), u, last)
			case action == 2 && r.NextTime() > r.Time()+0.01:
				advance(t, r, clocked.Goal{Time: plus(r.Now(), big.NewRat(1, 200))})
			case action == 3 && r.Events() > 0:
				log := slices.Clone(r.Log())
				event := rapid.IntRange(0, len(log)-1).Draw(t, "event")
				if !r.Rewind(event) || event > 0 && r.Time() != log[event-1].Time {
					t.Fatalf("rewinding to event %d of %v came to time %v", event, log, r.Time())
				}
				if advance(t, r, clocked.Goal{Events: len(log) - event}); !slices.Equal(r.Log(), log) {
					t.Fatalf("after event %d came %v, want %v", event, r.Log(), log)
				}
			default:
				advance(t, r, clocked.Goal{Events: 1})
			}
		}
	})
}

func TestRewindCannotRepeatAChangeOfPolicy(t *testing.T) {
	r := start(t, modeltest.Flat(t, watchdog), clocked.Earliest)
	advance(t, r, clocked.Goal{Events: 1})
	r.SetPolicy(clocked.Latest)
	if r.Rewind(0) {
		t.Error("the run claims to repeat itself under another policy")
	}
}

func TestDatesKeepFromOpenBounds(t *testing.T) {
	r := start(t, modeltest.Flat(t, watchdog), clocked.Earliest)
	advance(t, r, clocked.Goal{Events: 1})
	if first, last := r.Dates(reply); first.FloatString(6) != "2.001000" || last.RatString() != "6" {
		t.Errorf("reply can fire from %v to %v, want 2.001 to 6", first, last)
	}
	if first, last := r.Dates(accept); first != nil || last != nil {
		t.Errorf("accept is disabled, but can fire from %v to %v", first, last)
	}
}
