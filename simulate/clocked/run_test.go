package clocked_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/simulate/clocked"
)

const watchdog = `
place Ready = 1
transition ask: Ready -> Waiting + Working
  interval [0,1]
transition reply: Working -> Answer
  interval (2,6]
transition accept: Waiting + Answer -> Ready
  interval [0,0]
transition timeout: Waiting -> Alarm
  interval [5,5]
transition recover: Alarm + Answer -> Ready
  interval [1,2)
`

const ask, reply, accept, timeout, recovery = 0, 1, 2, 3, 4

func start(t rapid.TB, n *flat.Net, policy clocked.Policy) *clocked.Run {
	t.Helper()
	r, err := clocked.Start(n, 1, policy)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func advance(t rapid.TB, r *clocked.Run, goal clocked.Goal) clocked.Stop {
	t.Helper()
	stop, err := r.Advance(context.Background(), goal)
	if err != nil {
		t.Fatal(err)
	}
	return stop
}

func describe(r *clocked.Run, e clocked.Event) string {
	if e.Kind == clocked.Released {
		return fmt.Sprintf("%d tokens in %s become available", e.Count, r.Net().Places[e.Node].Name)
	}
	text := r.Net().Transitions[e.Node].Name + [...]string{clocked.Fired: " fires", clocked.Started: " starts", clocked.Finished: " finishes"}[e.Kind]
	if e.Count > 1 {
		text += fmt.Sprintf(" %d times", e.Count)
	}
	return text
}

// next carries out one event, and reports whether there was one.
func next(r *clocked.Run) (bool, error) {
	stop, err := r.Advance(context.Background(), clocked.Goal{Events: 1})
	return stop == clocked.AtEvents, err
}

func story(r *clocked.Run) string {
	var lines []string
	for _, e := range r.Log() {
		lines = append(lines, fmt.Sprintf("%.6g %s", e.Time, describe(r, e)))
	}
	return strings.Join(lines, "; ")
}

func TestRulesOfTime(t *testing.T) {
	rival := "place p = 1\nplace once = 1\ntransition slow: once + p -> p\n  after 3\nplace go = 1\n"
	for name, c := range map[string]struct {
		net    string
		policy clocked.Policy
		want   string
	}{
		"0.1 + 0.2 ties with 0.3": {
			net:  "place a = 1\nplace c = 1\ntransition x: a -> b\n  after 0.1\ntransition y: b + c ->\n  after 0.2\n  priority 1\ntransition z: c ->\n  after 0.3",
			want: "0.1 x fires; 0.3 y fires"},
		"taking and giving back restarts a clock": {net: rival + "transition t: go + p -> p\n  after 2", want: "2 t fires; 5 slow fires"},
		"reading does not":                        {net: rival + "transition t: go + ?p ->\n  after 2", want: "2 t fires; 3 slow fires"},
		"a duration has many firings under way": {
			net:  "place p = 2\nplace q\n  delay 1\ntransition t: p -> q\n  duration 3",
			want: "0 t starts; 0 t starts; 3 t finishes 2 times; 4 2 tokens in q become available"},
		"earliest keeps off an open bound": {watchdog, clocked.Earliest, "0 ask fires; 2.001 reply fires; 2.001 accept fires; 2.001 ask fires"},
		"latest too":                       {watchdog, clocked.Latest, "1 ask fires; 6 timeout fires; 7 reply fires; 8.999 recover fires"},
	} {
		r := start(t, modeltest.Flat(t, c.net), c.policy)
		if advance(t, r, clocked.Goal{Events: 4}); story(r) != c.want {
			t.Errorf("%s: got %s, want %s", name, story(r), c.want)
		}
	}
}

// The date below must be the same on every platform.
func TestSeedFixesARun(t *testing.T) {
	var text string
	for i, law := range []string{"exponential(2)", "uniform(0.1, 1)", "erlang(3, 4)", "normal(1, 2)", "lognormal(-1, 0.7)", "weibull(1.5, 1)"} {
		text += fmt.Sprintf("transition t%d: p%d -> p%d\n  after %s\n", i, i, (i+1)%7, law)
	}
	r := start(t, modeltest.Flat(t, "place p0 = 5\n"+text+"transition back: p6 -> p0\n  rate 0.3*p6"), clocked.Random)
	advance(t, r, clocked.Goal{Events: 10_000})
	if got, want := r.Now().String(), "14135524898199225997331/4227858432000000000"; got != want {
		t.Errorf("event 10,000 is at %s, want %s", got, want)
	}
}

func TestStateShowsClocksAndHeldTokens(t *testing.T) {
	r := start(t, modeltest.Flat(t, `
place a = 2
place b
  delay 4
place c
  capacity 1
transition put: a -> b
transition take: 2*b ->
transition work: -> c
  duration 8
transition ring: ->
  interval (2,5]
transition idle: !b ->
  rate 1
transition none: ->
  rate a
transition lack: 3*b ->
`), clocked.Latest)
	if got := r.Why(3).String(); got != "ring can fire only after time 2." {
		t.Error(got)
	}
	if got := r.Why(4).String(); got != "put is immediate, and goes before idle." {
		t.Error(got)
	}
	advance(t, r, clocked.Goal{Time: at(1)})
	s := r.State()
	if s.Unavailable[1] != (clocked.Held{Count: 2, Until: 4, Progress: 0.25}) || s.UnderWay[2] != (clocked.Held{Count: 1, Until: 8, Progress: 0.125}) ||
		s.Transitions[1] != (clocked.Readiness{Status: clocked.Pending, Earliest: 4}) ||
		s.Transitions[3] != (clocked.Readiness{Status: clocked.Later, Earliest: 2, EarliestOpen: true, Latest: 5, Planned: 5, Progress: 0.2}) {
		t.Errorf("got %+v", s)
	}
	for u, want := range []string{
		"put needs 1 token in a, which has 0.",
		"take waits until time 4 for 2 available tokens in b.",
		"work finds no room in c, which has 0 of 1 and 1 under way.",
		"ring can fire only after time 2.",
		"idle is inhibited by b, which has 2 tokens.",
		"none has no positive rate in this marking.",
		"lack needs 3 tokens in b, which has 2.",
	} {
		if got := r.Why(u).String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestUserPicksTheTime(t *testing.T) {
	r := start(t, modeltest.Flat(t, watchdog), clocked.Earliest)
	for _, c := range []struct {
		transition int
		at         *big.Rat
		refusal    string
	}{
		{ask, at(2), "ask must fire by time 1"},
		{ask, big.NewRat(1, 3), ""},
		{reply, big.NewRat(7, 3), "reply can fire only after time 2.33333"},
		{reply, at(0), "reply cannot fire at time 0, which is past"},
		{reply, at(3), ""},
		{accept, nil, ""},
		{ask, nil, ""},
		{timeout, at(8), ""},
		{reply, at(9), ""},
		{recovery, at(11), "recover must fire before time 11"},
		{recovery, big.NewRat(109999, 10000), ""},
	} {
		if err := r.Fire(t.Context(), c.transition, c.at); (err != nil || c.refusal != "") && fmt.Sprint(err) != c.refusal {
			t.Fatalf("after %s: got %v, want %q", story(r), err, c.refusal)
		}
	}
	if want := "0.333333 ask fires; 3 reply fires; 3 accept fires; 3 ask fires; 8 timeout fires; 9 reply fires; 10.9999 recover fires"; story(r) != want {
		t.Errorf("got %s", story(r))
	}
}

func TestFiringThatIsForestalledChangesNothing(t *testing.T) {
	r := start(t, modeltest.Flat(t, "place p = 1\ntransition a: p ->\n  interval [1,9]\ntransition b: p ->\n  interval [2,4]\ntransition c: ->\n  after 1"), clocked.Random)
	advance(t, r, clocked.Goal{Time: big.NewRat(1, 2)})
	before := r.State()
	if err := r.Fire(t.Context(), 0, at(5)); fmt.Sprint(err) != "a cannot fire at time 5: b fires first, at 4" {
		t.Error(err)
	}
	if !reflect.DeepEqual(r.State(), before) || r.Events() != 0 {
		t.Errorf("got %+v, want %+v", r.State(), before)
	}
}

func dated(t int, time *big.Rat) clocked.Firing { return clocked.Firing{Transition: t, Date: time} }

func TestReplayFollowsItsDates(t *testing.T) {
	n := modeltest.Flat(t, watchdog+"transition free: ?Alarm ->")
	sequence := []clocked.Firing{dated(ask, big.NewRat(1, 13)), dated(timeout, big.NewRat(66, 13)), dated(5, big.NewRat(88, 17)), dated(reply, at(6))}
	r, err := clocked.Replay(n, sequence, 1, clocked.Random)
	if err != nil {
		t.Fatal(err)
	}
	for _, policy := range []clocked.Policy{clocked.Earliest, clocked.Latest, clocked.Random} {
		for i, want := range sequence {
			if advance(t, r, clocked.Goal{Events: 1}); r.Log()[i].Node != want.Transition || r.Now().Cmp(want.Date) != 0 {
				t.Fatalf("got %s", story(r))
			}
			r.SetPolicy(policy)
		}
		r.Jump(0)
	}
	_, err = clocked.Replay(n, []clocked.Firing{dated(ask, at(0)), dated(reply, at(6))}, 1, clocked.Random)
	if fmt.Sprint(err) != "firing 2 of the sequence: reply cannot fire at time 6: timeout fires first, at 5" {
		t.Error(err)
	}
}

func TestAdvanceStopsAtItsGoal(t *testing.T) {
	n := modeltest.Flat(t, "place p = 5\ntransition t: p -> q\n  after 2")
	r := start(t, n, clocked.Random)
	three, err := n.Quantity(expr.Apply(expr.GreaterEqual, expr.Named("q"), expr.Int(3)))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		goal clocked.Goal
		want string
	}{
		{clocked.Goal{Time: at(2), Condition: three}, fmt.Sprint(clocked.AtTime, 2, 1)},
		{clocked.Goal{Time: at(1)}, fmt.Sprint(clocked.AtTime, 2, 1)},
		{clocked.Goal{Time: at(99), Condition: three}, fmt.Sprint(clocked.AtCondition, 6, 3)},
		{clocked.Goal{Events: 1}, fmt.Sprint(clocked.AtEvents, 8, 4)},
		{clocked.Goal{}, fmt.Sprint(clocked.AtRest, 10, 5)},
	} {
		if got := fmt.Sprint(advance(t, r, c.goal), r.Time(), r.Events()); got != c.want {
			t.Errorf("%+v: got %s, want %s", c.goal, got, c.want)
		}
	}
	if !r.Dead() || !math.IsInf(r.NextTime(), 1) {
		t.Error("the run goes on")
	}
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := start(t, modeltest.Flat(t, finiteQueue), clocked.Random).Advance(ctx, clocked.Goal{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an endless run gives %v", err)
	}
}

func TestRunStopsBeforeAFlaw(t *testing.T) {
	for text, want := range map[string]string{
		"place s = 2\ntransition go: s -> p\n  after 2\ntransition a: 2*p -> 2*p":        "2 go fires; 4 go fires",
		"place s = 2\ntransition go: s ->\n  after 2\ntransition b: !s ->\n  rate s - 1": "2 go fires; 4 go fires",
	} {
		r := start(t, modeltest.Flat(t, text), clocked.Random)
		_, err := r.Advance(t.Context(), clocked.Goal{Time: at(9)})
		if _, culprits := clocked.Culprits(err); len(culprits) != 1 || story(r) != want || r.Time() != 4 {
			t.Errorf("got %v at %v after %.80s", err, r.Time(), story(r))
		}
	}
}

func TestNegativeRateIsNoDeadlock(t *testing.T) {
	r := start(t, modeltest.Flat(t, "transition fill: -> Q\n  rate 0.5 - Q"), clocked.Random)
	advance(t, r, clocked.Goal{Events: 1})
	if r.Dead() {
		t.Error("the run is called dead")
	}
	if _, err := next(r); err == nil || !strings.Contains(err.Error(), "the rate of fill is negative") {
		t.Errorf("the next event gives %v", err)
	}
}

func TestJumpBringsBackEveryState(t *testing.T) {
	clocks := append([]string{"rate 2", "rate 1+p0", "rate 1\n  servers inf", "interval (0,1)", "interval [1,inf)", "after erlang(2, 3)"}, fixedClocks...)
	rapid.Check(t, func(t *rapid.T) {
		n := timedNet(t, delays, clocks)
		r := start(t, n, clocked.Random)
		states := []clocked.State{r.State()}
		for range 300 {
			u := rapid.IntRange(0, len(n.Transitions)-1).Draw(t, "transition")
			switch rapid.IntRange(0, 29).Draw(t, "action") {
			case 27:
				if r.Events() > 0 && r.NextTime() > r.Time()+0.01 {
					advance(t, r, clocked.Goal{Time: plus(r.Now(), big.NewRat(1, 200))})
				}
			case 28:
				if now := r.State().Transitions[u].Status == clocked.Firable; r.NextTime() > r.Time() && (r.Fire(t.Context(), u, nil) == nil) != now {
					t.Fatalf("t%d is enabled now: %v, but Fire disagrees", u, now)
				}
			case 29:
				back := rapid.IntRange(0, min(r.Events(), 70)).Draw(t, "back")
				r.Jump(r.Events() - back)
				if states = states[:r.Events()+1]; !reflect.DeepEqual(r.State(), states[r.Events()]) {
					t.Fatalf("got %+v, want %+v", r.State(), states[r.Events()])
				}
			default:
				advance(t, r, clocked.Goal{Events: 1})
			}
			if r.Events() == len(states) {
				states = append(states, r.State())
			}
		}
	})
}

func TestLongRunKeepsItsPastInBoundedMemory(t *testing.T) {
	n := modeltest.Flat(t, finiteQueue)
	r, short := start(t, n, clocked.Random), start(t, n, clocked.Random)
	advance(t, r, clocked.Goal{Time: at(50_000)})
	if log := r.Log(); len(log) > 20_000 || log[len(log)-1].Number != r.Events() {
		t.Fatalf("the log has %d of %d events", len(log), r.Events())
	}
	whole := batch(t, finiteQueue, clocked.Options{Until: at(50_000), Runs: 1, Seed: 1})
	if whole.Firings != int64(r.Events()) {
		t.Errorf("the first run of a batch has %d firings, this one %d", whole.Firings, r.Events())
	}
	for _, columns := range []int{0, 200} {
		view, busy := clocked.View{To: math.Inf(1), Columns: columns}, 0.0
		bars, samples := r.TransitionBars(1, view), r.Tokens(0, view)
		for _, b := range bars {
			busy += (b.To - b.From) * b.Share / r.Time()
		}
		if want := whole.Transitions[1].Utilization.Mean; math.Abs(busy-want) > 1e-3 {
			t.Errorf("the bars cover %v of the time, want %v", busy, want)
		}
		if samples[0] != (clocked.Sample{High: 5}) || columns > 0 && max(len(samples), len(bars)) > columns+2 {
			t.Errorf("got %d samples from %v, and %d bars", len(samples), samples[0], len(bars))
		}
	}
	r.Jump(77_777)
	advance(t, short, clocked.Goal{Events: 77_777})
	if !reflect.DeepEqual(r.State(), short.State()) || len(r.Log()) < 2000 {
		t.Errorf("got %+v with %d events in the log, want %+v", r.State(), len(r.Log()), short.State())
	}
	if view := (clocked.View{From: r.Time() - 100, To: r.Time()}); !slices.Equal(r.Tokens(0, view), short.Tokens(0, view)) {
		t.Error("the jump changed the chart")
	}
}

func TestChartsOfAShortRunAreExact(t *testing.T) {
	r := start(t, modeltest.Flat(t, `
place p = 1
place q
  delay 1
transition work: p -> 2*q
  after 1
  duration 2
transition late: p ->
  after 9
transition back: 2*q -> p
`), clocked.Random)
	advance(t, r, clocked.Goal{Time: at(6)})
	view := clocked.View{From: 0.5, To: 10}
	got := fmt.Sprintln(r.Tokens(1, view))
	got += fmt.Sprintln("q", r.PlaceBars(1, view))
	for u, transition := range r.Net().Transitions {
		got += fmt.Sprintln(transition.Name, r.TransitionBars(u, view))
	}
	kinds := strings.NewReplacer("holding", fmt.Sprint(clocked.Holding), "waiting", fmt.Sprint(clocked.Waiting), "interrupted", fmt.Sprint(clocked.Interrupted))
	want := kinds.Replace(`[{0.5 0 0} {3 2 2} {4 0 0}]
q [{3 4 holding 2 1}]
work [{0.5 1 waiting 1 1} {1 3 holding 1 1} {4 5 waiting 1 1} {5 6 holding 1 1}]
late [{0.5 1 interrupted 1 1} {4 5 interrupted 1 1}]
back []
`)
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
