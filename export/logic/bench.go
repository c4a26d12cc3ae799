package logic

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// What a testbench may cost.
const (
	longestTimer  = 5000 // in ticks, if the clock can be slowed that far
	directedTicks = 2_000_000
	directedRows  = 50_000
)

// A bench is what the simulator did with some samples. Its time counts ticks of a
// clock that is slow enough to run in a moment.
type bench struct {
	Clock int64
	Rows  []row
}

// A row is one reaction, or the settling that follows a reset.
type row struct {
	Heading          string // not empty for a reset
	Quiet            int64  // ticks before it, in which nothing happens
	Alarm            bool   // only a timer brings it about
	Stimuli, Outputs []bool // inputs, then events
	Steps            int
	Fired            string
}

// Busy returns how many clocks clocked logic is not stable for.
func (r row) Busy() int {
	if r.Heading != "" && r.Steps > 0 {
		return r.Steps + 1
	}
	return r.Steps
}

// Elapsed returns the ticks since the row before.
func (r row) Elapsed() int64 { return r.Quiet + 1 }

// A trial says what a target needs of its testbench.
type trial struct {
	clock  int64 // 0 to leave the choice
	sparse bool  // see [bench.sparser]
	// admits, if not nil, says whether the target can follow a reaction, given the
	// state just after its sample and the markings that came of it.
	admits func(start control.State, markings []flat.Marking) bool
}

// A recorder plays samples on the simulator and writes the rows down.
type recorder struct {
	*design
	trial
	bench
	ticking *control.Controller // with its delays in ticks
	machine *control.Machine    // nil when it must be reset
	random  *rand.Rand

	now, spent int64
	fired      []int // by transition, how often
	idle       int   // rows since the last firing
}

// record makes a bench from the saved scenarios, a way to each transition, and random
// samples.
func (d *design) record(t trial) *bench {
	r := &recorder{design: d, trial: t, random: rand.New(rand.NewPCG(1, 2)), fired: make([]int, len(d.c.Rules))}
	if r.bench.Clock = t.clock; t.clock == 0 {
		r.bench.Clock = d.benchClock()
	}
	ticking := *d.c
	r.ticking, ticking.Timers = &ticking, slices.Clone(ticking.Timers)
	for i, timer := range ticking.Timers {
		count, _ := ticks(timer.Delay, r.bench.Clock)
		ticking.Timers[i].Delay = big.NewRat(count, 1)
	}
	scenarios := 0
	for _, s := range d.c.Scenarios {
		if r.play("Scenario "+s.Name, s) { //lang:fixed a comment of the testbench
			scenarios++
		} else {
			d.note("The testbench holds only a part of the scenario %s.", s.Name)
		}
	}
	r.wander()
	ways := d.report.Firings
	farthest := slices.DeleteFunc(slices.Clone(d.c.Order), func(t int) bool { return ways[t] == nil })
	slices.SortStableFunc(farthest, func(t, u int) int { return len(ways[u].Rows) - len(ways[t].Rows) })
	for _, t := range farthest { // a long way fires others as it goes
		if r.fired[t] == 0 {
			r.play("The way to "+d.c.Net.Transitions[t].Name, *ways[t]) //lang:fixed a comment of the testbench
		}
	}
	if t.sparse {
		r.bench = *r.sparser()
	}
	r.sumUp(scenarios)
	return &r.bench
}

// benchClock picks a rate at which the times of the net and of its scenarios are whole
// numbers of a few ticks, or else one that keeps the longest timer short.
func (d *design) benchClock() int64 {
	if len(d.c.Timers) == 0 {
		return 1
	}
	rate, longest := big.NewInt(1), new(big.Rat)
	divide := func(time *big.Rat) {
		rate.Mul(rate, new(big.Int).Quo(time.Denom(), new(big.Int).GCD(nil, nil, rate, time.Denom())))
	}
	for _, timer := range d.c.Timers {
		if divide(timer.Delay); timer.Delay.Cmp(longest) > 0 {
			longest = timer.Delay
		}
	}
	for _, s := range slices.Concat(d.report.Firings, pointers(d.c.Scenarios)) {
		if s != nil {
			for _, sample := range s.Samples() {
				divide(sample.Time)
			}
		}
	}
	most, _ := ticks(new(big.Rat).Inv(longest), longestTimer)
	if most = min(most, maxClock); rate.Lsh(rate, 2).IsInt64() {
		return min(rate.Int64(), most)
	}
	return most
}

func pointers(scenarios []control.Scenario) (list []*control.Scenario) {
	for i := range scenarios {
		list = append(list, &scenarios[i])
	}
	return list
}

func (r *recorder) reset(heading string) {
	r.machine, r.now, r.idle = control.NewMachine(r.ticking, nil), 0, 0
	r.settle(row{Heading: heading})
}

// play reports whether all of a scenario went into the bench.
func (r *recorder) play(heading string, s control.Scenario) bool {
	r.reset(heading)
	for _, sample := range s.Samples() {
		at, _ := ticks(sample.Time, r.bench.Clock)
		if len(r.c.Timers) == 0 {
			at = 0
		}
		if !r.sample(at, sample, directedTicks) {
			return false
		}
	}
	return true
}

// sample records the reactions to timers before a tick, then the one to s, which comes
// later if that tick is too soon. It gives up rather than pass a total of ticks.
func (r *recorder) sample(at int64, s control.Sample, limit int64) bool {
	gap := int64(1)
	if r.Synchronize {
		gap = 3 // the bench sets its signals two quiet clocks ahead
	}
	for r.machine != nil && r.ctx.Err() == nil && len(r.Rows) < r.Samples+directedRows {
		at = max(at, r.now+gap)
		alarm := r.machine.Alarm()
		if r.spent+at-r.now > limit {
			break
		} else if alarm == nil || alarm.Num().Int64() >= at {
			return r.react(at, s, false)
		}
		r.react(alarm.Num().Int64(), control.Sample{Inputs: r.machine.State().Inputs}, true)
	}
	return false
}

func (r *recorder) react(at int64, s control.Sample, alarm bool) bool {
	quiet := at - r.now - 1
	s.Time, r.spent, r.now = big.NewRat(at, 1), r.spent+at-r.now, at
	if r.machine.Begin(r.ctx, s) != nil {
		r.machine = nil
		return false
	}
	return r.settle(row{Quiet: quiet, Alarm: alarm})
}

// settle finishes a reaction and adds its row, unless it goes where the logic need not
// follow: inputs that the net rules out can take it past its bounds.
func (r *recorder) settle(added row) bool {
	m := r.machine
	start := m.State()
	var fired []int
	var markings []flat.Marking
	for r.machine = nil; !m.Stable(); added.Steps++ {
		step, err := m.Step()
		marking := m.State().Marking
		if err != nil || r.ctx.Err() != nil || slices.ContainsFunc(step, func(t int) bool {
			return slices.ContainsFunc(r.c.Net.Transitions[t].Gives, func(a flat.Arc) bool { return marking[a.Place] > r.bounds[a.Place] })
		}) {
			return false
		}
		if fired = append(fired, step...); r.admits != nil {
			markings = append(markings, marking)
		}
	}
	if r.admits != nil && !r.admits(start, markings) {
		return false
	}
	if r.idle++; len(fired) > 0 {
		r.idle, added.Fired = 0, words.Sequence(r.c.Net.TransitionNames(fired)).String() //lang:fixed a comment of the testbench
	}
	for _, t := range fired {
		r.fired[t]++
	}
	added.Stimuli, added.Outputs = slices.Concat(start.Inputs, start.Events), m.Outputs()
	r.Rows, r.machine = append(r.Rows, added), m
	return true
}

// wander adds the random samples. It starts again when the net has long been still.
func (r *recorder) wander() {
	limit, rows := r.spent+int64(r.Samples)*200, len(r.Rows)+r.Samples
	r.reset("Random samples") //lang:fixed a comment of the testbench
	for try := 0; try < 2*r.Samples && len(r.Rows) <= rows && r.ctx.Err() == nil; try++ {
		if r.machine == nil || r.idle > 25 {
			if r.reset("Again"); r.machine == nil { //lang:fixed a comment of the testbench
				return
			}
		}
		if try%256 == 255 {
			r.budget.Report(analysis.Progress{Done: int64(try), Total: int64(r.Samples), Unit: "samples##inputs"})
		}
		at := r.now + 1
		if alarm := r.machine.Alarm(); alarm != nil && r.random.IntN(3) == 0 && r.spent+alarm.Num().Int64()-r.now < limit {
			at = alarm.Num().Int64() + r.random.Int64N(4) - 1 // just before it, with it or after it
		} else if r.random.IntN(4) == 0 {
			at += r.random.Int64N(4)
		}
		if s, ok := r.draw(); ok {
			r.sample(at, s, r.spent+at-r.now+100)
		}
	}
}

// draw picks a sample that the net does not rule out. Most are aimed at a ready
// transition, since few random ones would meet a long condition.
func (r *recorder) draw() (s control.Sample, ok bool) {
	now := r.machine.State()
	var aim control.Rule
	if t := r.aim(now.Marking); t >= 0 && r.random.IntN(4) > 0 {
		aim = r.c.Rules[t]
	}
	for try := range 64 {
		next := now
		next.Previous, next.Inputs, next.Events = now.Inputs, slices.Clone(now.Inputs), make([]bool, len(now.Events))
		odds := 2 + r.random.IntN(4)
		for _, signals := range [][]bool{next.Inputs, next.Events} {
			for i := range signals {
				signals[i] = signals[i] != (r.random.IntN(odds) == 0)
			}
		}
		if r.occurs(&next) {
			if s, ok = (control.Sample{Inputs: next.Inputs, Events: next.Events}), true; aim.When.Holds(&next) && aim.On.Holds(&next) || try > 48 {
				break
			}
		}
	}
	return s, ok
}

// aim returns a ready transition, preferring those that have seldom fired, or -1.
func (r *recorder) aim(m flat.Marking) int {
	best, least := -1, 0
	for t := range r.c.Rules {
		if r.c.Net.Transitions[t].Ready(m) {
			if score := r.random.IntN(4 * (r.fired[t] + 1)); best < 0 || score < least {
				best, least = t, score
			}
		}
	}
	return best
}

// occurs reports whether the net's declarations allow a sample.
func (d *design) occurs(s *control.State) bool {
	return !slices.ContainsFunc(d.c.Never, func(t *control.Term) bool { return t.Holds(s) })
}

func (r *recorder) sumUp(scenarios int) {
	var missed, dead []int
	for t, count := range r.fired {
		if count == 0 && r.report.Firings[t] == nil && r.report.Graph.Complete {
			dead = append(dead, t)
		} else if count == 0 {
			missed = append(missed, t)
		}
	}
	fires := words.Say("The testbench fires every transition")
	if missed != nil {
		fires = words.Say("The testbench fires %d of %s", len(r.fired)-len(missed)-len(dead), words.Count(len(r.fired), "transition"))
		r.note("The testbench does not fire %s.", words.List(r.c.Net.TransitionNames(missed)))
	} else if dead != nil {
		fires = words.Say("The testbench fires every transition that can fire")
	}
	if dead != nil {
		r.note("No inputs ever make %s fire.", words.List(r.c.Net.TransitionNames(dead)))
	}
	if scenarios > 0 {
		fires = words.Say("%s and plays %s", fires, words.Count(scenarios, "saved scenario"))
	}
	r.Coverage = words.Say("%s, in %s.", fires, words.Count(len(r.Rows), "reaction"))
}

// sparser leaves every other run of timer rows out, for code that is told how much
// time has passed and must find those reactions itself.
func (b *bench) sparser() *bench {
	sparse := &bench{Clock: b.Clock}
	skipping, skipped := false, int64(0)
	for i, r := range b.Rows {
		if r.Alarm && !b.Rows[i-1].Alarm {
			skipping = !skipping
		}
		if r.Alarm && skipping {
			skipped += r.Elapsed()
			continue
		}
		r.Quiet, skipped = r.Quiet+skipped, 0
		sparse.Rows = append(sparse.Rows, r)
	}
	return sparse
}
