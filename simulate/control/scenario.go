package control

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// A Scenario is a list of samples for a machine that has just started. If it expects
// outputs, it is a test.
type Scenario struct {
	Name string
	Rows []Row
	Err  error // why a saved one cannot be played
}

// A Row is one reaction of a scenario. Without a time it comes one unit after the
// row before, or after the start.
type Row struct {
	Sample
	Expected []Expectation
	line     int // in its CSV file; 0 if it has none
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
	Reason words.Text // a sentence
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
	where := func(row int) words.Text {
		if line := s.Rows[row].line; line > 0 {
			return words.Say("at line %d", line)
		}
		return words.Say("at row %d", row+1)
	}
	for i, sample := range s.Samples() {
		if err := m.React(ctx, sample); err != nil {
			return r, words.Errorf("%s, %w", where(i), err)
		}
		r.Outputs = append(r.Outputs, m.outputs)
		for _, e := range s.Rows[i].Expected {
			if r.Checked++; m.outputs[e.Output] != e.On {
				reason := words.Sentence(words.Say("%s, %s is %d and should be %d", where(i), c.Outputs[e.Output].Name, bit(!e.On), bit(e.On)))
				r.Mismatches = append(r.Mismatches, Mismatch{i, e, reason})
			}
		}
	}
	return r, nil
}

// Summary spells the last rows of a scenario on one line, each as the inputs that are
// on and its events, as in "m; (none); m, a at 2.5".
func (c *Controller) Summary(s Scenario) words.Text {
	const most = 12
	var rows []words.Text
	if len(s.Rows) > most {
		rows, s.Rows = []words.Text{words.Say("(%d more)", len(s.Rows)-most)}, s.Rows[len(s.Rows)-most:]
	}
	for _, row := range s.Rows {
		text := words.Plain(strings.Join(c.Active(row.Sample), ", "))
		if text.Empty() {
			text = words.Say("(none)##input")
		}
		if row.Time != nil {
			text = words.Say("%s at %s##time", text, words.Decimal(expr.Rat(row.Time).String()))
		}
		rows = append(rows, text)
	}
	return words.Join("; ", rows...)
}

// Active returns the names of the inputs that are on in a sample, then of its events.
func (c *Controller) Active(s Sample) []string {
	return slices.Concat(selected(c.Inputs, s.Inputs), selected(c.Events, s.Events))
}

func selected(names []string, on []bool) (list []string) {
	for i, name := range names {
		if i < len(on) && on[i] {
			list = append(list, name)
		}
	}
	return list
}
