package control

import (
	"math/big"
	"slices"
)

// maxFrames bounds a recording: on reaching it, the older half is dropped.
const maxFrames = 1 << 18

// A Frame is a machine's state just after it read a sample or took a step.
type Frame struct {
	Time   *big.Rat
	Fired  []int // nil just after a sample
	Stable bool
	State
	Outputs []bool
}

// A Recording is the history of a machine. The zero Recording is empty.
type Recording struct {
	Frames    []Frame
	Shortened bool // the oldest frames were dropped
}

func (r *Recording) add(f Frame) {
	if last := len(r.Frames) - 1; last > 0 && f.repeats(r.Frames[last]) && r.Frames[last].repeats(r.Frames[last-1]) {
		r.Frames[last] = f // only time has passed
		return
	}
	if len(r.Frames) == maxFrames {
		r.Frames, r.Shortened = slices.Clone(r.Frames[maxFrames/2:]), true
	}
	r.Frames = append(r.Frames, f)
}

func (f Frame) repeats(before Frame) bool {
	return f.Stable && f.Fired == nil && before.Stable && slices.Equal(f.Inputs, before.Inputs) && !slices.Contains(f.Events, true)
}

// End returns the time of the last frame.
func (r *Recording) End() *big.Rat {
	if len(r.Frames) == 0 {
		return new(big.Rat)
	}
	return r.Frames[len(r.Frames)-1].Time
}

// WaveKind says what a wave shows.
type WaveKind string

// The kinds of wave.
const (
	InputWave    WaveKind = "input"
	EventWave    WaveKind = "event"
	OutputWave   WaveKind = "output"
	VariableWave WaveKind = "variable"
	PlaceWave    WaveKind = "place"
)

// A Wave is one line of a timing diagram.
type Wave struct {
	Name string
	Kind WaveKind
	// Changes holds the first value and each new one, or the occurrences of an event.
	// Several may share a time.
	Changes []Change
}

// A Change is a value that holds from its time on.
type Change struct {
	Time  *big.Rat
	Value int64
}

// Waves returns the inputs, events, outputs, variables and places of c over the
// recording. With passing, places and variables also show their values between
// the steps of a reaction, which last no time.
func (r *Recording) Waves(c *Controller, passing bool) (waves []Wave) {
	add := func(name string, kind WaveKind, value func(*Frame) int64) {
		w := Wave{Name: name, Kind: kind}
		for i := range r.Frames {
			f := &r.Frames[i]
			v := value(f)
			keep := len(w.Changes) == 0 || v != w.Changes[len(w.Changes)-1].Value
			if kind == EventWave {
				keep = v != 0 && f.Fired == nil
			} else if kind != InputWave {
				keep = keep && (f.Stable || passing && kind != OutputWave)
			}
			if keep {
				w.Changes = append(w.Changes, Change{f.Time, v})
			}
		}
		waves = append(waves, w)
	}
	for i, name := range c.Inputs {
		add(name, InputWave, func(f *Frame) int64 { return bit(f.Inputs[i]) })
	}
	for i, name := range c.Events {
		add(name, EventWave, func(f *Frame) int64 { return bit(f.Events[i]) })
	}
	for i, output := range c.Outputs {
		add(output.Name, OutputWave, func(f *Frame) int64 { return bit(f.Outputs[i]) })
	}
	for i, variable := range c.Variables {
		add(variable.Name, VariableWave, func(f *Frame) int64 { return f.Values[i] })
	}
	for p, place := range c.Net.Places {
		add(place.Name, PlaceWave, func(f *Frame) int64 { return f.Marking[p] })
	}
	return waves
}

// Scenario returns the samples that bring the recording about again, each expecting
// the outputs that it gave. It is not ok if the recording was shortened.
func (r *Recording) Scenario() (s Scenario, ok bool) {
	samples := 0
	for _, f := range r.Frames {
		if f.Fired == nil {
			if samples++; samples > 1 { // the first is the start
				s.Rows = append(s.Rows, Row{Sample: Sample{f.Time, f.Inputs, f.Events}})
			}
		}
		if f.Stable && len(s.Rows) > 0 {
			row := &s.Rows[len(s.Rows)-1]
			for i, on := range f.Outputs {
				row.Expected = append(row.Expected, Expectation{i, on})
			}
		}
	}
	return s, !r.Shortened
}
