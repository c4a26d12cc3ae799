package control

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// A Scenario is a list of samples for a machine that has just started. If it expects
// outputs, it is a test.
type Scenario struct {
	Name string
	Rows []Row

	Origin model.ID // if it is saved in the net
	Err    error    // why a saved one cannot be played
}

// A Row is one reaction of a scenario. Without a time it comes one unit after the
// row before, or after the start.
type Row struct {
	Sample
	Expected []Expectation
	Line     int // in its CSV file; 0 if it has none
}

// An Expectation is the value that an output should have after a reaction.
type Expectation struct {
	Output int
	On     bool
}

// A Mismatch is an expectation that a row did not meet.
type Mismatch struct {
	Row int // from 0
	Expectation
	Reason string // a sentence
}

// A Result is what a scenario gave, as far as it got.
type Result struct {
	Outputs    [][]bool // by row
	Checked    int      // expectations
	Mismatches []Mismatch
}

// Samples returns the scenario's samples, each with its time.
func (s Scenario) Samples() []Sample {
	samples, now := make([]Sample, len(s.Rows)), new(big.Rat)
	for i, row := range s.Rows {
		if row.Time == nil {
			row.Time = new(big.Rat).Add(now, big.NewRat(1, 1))
		}
		samples[i], now = row.Sample, row.Time
	}
	return samples
}

// Play runs a scenario on a new machine that writes to recording, which may be nil.
// An error names the row, and wraps a [*Fault] or the error of ctx.
func (c *Controller) Play(ctx context.Context, s Scenario, recording *Recording) (r Result, err error) {
	if s.Err != nil {
		return r, s.Err
	}
	m := NewMachine(c, recording)
	if err := m.Settle(ctx); err != nil {
		return r, words.Errorf("at the start, %w", err)
	}
	for i, sample := range s.Samples() {
		where := words.Say("row %d", i+1).String()
		if line := s.Rows[i].Line; line > 0 {
			where = words.Say("line %d", line).String()
		}
		if err := m.React(ctx, sample); err != nil {
			return r, words.Errorf("at %s, %w", where, err)
		}
		r.Outputs = append(r.Outputs, m.outputs)
		for _, e := range s.Rows[i].Expected {
			if r.Checked++; m.outputs[e.Output] != e.On {
				reason := words.Say("At %s, %s is %d and should be %d.", where, c.Outputs[e.Output].Name, bit(!e.On), bit(e.On)).String()
				r.Mismatches = append(r.Mismatches, Mismatch{i, e, reason})
			}
		}
	}
	return r, nil
}

// Summary spells the last rows of a scenario on one line, each as the inputs that are
// on and its events, as in "m; (none); m, a at 2.5".
func (c *Controller) Summary(s Scenario) string {
	const most = 12
	var rows []string
	if len(s.Rows) > most {
		rows, s.Rows = []string{words.Say("(%d more)", len(s.Rows)-most).String()}, s.Rows[len(s.Rows)-most:]
	}
	for _, row := range s.Rows {
		text := strings.Join(slices.Concat(Selected(c.Inputs, row.Inputs), Selected(c.Events, row.Events)), ", ")
		if text == "" {
			text = "(none)"
		}
		if row.Time != nil {
			text += words.Say(" at %s", expr.Rat(row.Time).String()).String()
		}
		rows = append(rows, text)
	}
	return strings.Join(rows, "; ")
}

// Selected returns the names of the signals that are on.
func Selected(names []string, on []bool) (selected []string) {
	for i, name := range names {
		if i < len(on) && on[i] {
			selected = append(selected, name)
		}
	}
	return selected
}
