package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/vcd"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

func runCommand() *cobra.Command {
	var inputs, saved, dump string
	c := netCommand(lang.T("run FILE --inputs CSV"), lang.T("Play rows of inputs and events on a controller, and test its outputs"), func(ctx context.Context, j *job) error {
		c, err := control.Compile(j.net)
		if err != nil {
			return err
		}
		if (inputs == "") == (saved == "") {
			return usageError("run needs either --inputs CSV or --scenario NAME")
		} else if saved != "" {
			i := slices.IndexFunc(c.Scenarios, func(s control.Scenario) bool { return s.Name == saved })
			if i < 0 {
				return usageError("the net has no scenario named %q", saved)
			}
			return runScenario(ctx, j, c, c.Scenarios[i], dump)
		}
		text, err := format.LoadText(inputs)
		if err != nil {
			return failure{statusBadInput, err}
		}
		scenario, err := c.ReadCSV(text)
		if err != nil {
			return failure{statusBadInput, words.Errorf("%s:%w", inputs, err)}
		}
		scenario.Name = inputs
		return runScenario(ctx, j, c, scenario, dump)
	})
	c.Flags().StringVar(&inputs, "inputs", "", lang.T("a `CSV` file with a column for each input and event, and optionally for the time and expected outputs"))
	c.Flags().StringVar(&saved, "scenario", "", lang.T("play the scenario with this `NAME` that is saved in the net"))
	c.Flags().StringVar(&dump, "vcd", "", lang.T("write the signals and places to this `FILE`, for a waveform viewer"))
	return c
}

type runReport struct {
	Outputs    []map[string]int `json:"outputs"`
	Checked    int              `json:"checked"`
	Mismatches []mismatch       `json:"mismatches"`
	Stopped    words.Text       `json:"stopped,omitzero"`

	controller *control.Controller
	scenario   control.Scenario
}

type mismatch struct {
	Row      int        `json:"row"`
	Output   string     `json:"output"`
	Expected int        `json:"expected"`
	Reason   words.Text `json:"reason"`
}

func signalLevel(on bool) int {
	if on {
		return 1
	}
	return 0
}

func newMismatches(c *control.Controller, result control.Result) []mismatch {
	list := []mismatch{}
	for _, m := range result.Mismatches {
		list = append(list, mismatch{m.Row + 1, c.Outputs[m.Output].Name, signalLevel(m.On), m.Reason})
	}
	return list
}

func runScenario(ctx context.Context, j *job, c *control.Controller, s control.Scenario, dump string) error {
	var recording *control.Recording
	if dump != "" {
		recording = new(control.Recording)
	}
	result, fault := c.Play(ctx, s, recording)
	if dump != "" {
		_, end := recording.Span()
		if err := writeFile(dump, vcd.Encode(j.net.Drawn.Name(), recording.Waves(c, false), end)); err != nil {
			return err
		}
		if recording.Shortened {
			j.warn(words.Say("%s holds only the end of this long run.", dump))
		}
	}
	r := runReport{Outputs: []map[string]int{}, Checked: result.Checked, Mismatches: newMismatches(c, result), controller: c, scenario: s}
	if fault != nil && errors.Is(fault, ctx.Err()) {
		r.Stopped = words.Say("%s after %s.", analysis.Stopped(ctx.Err()), words.Count(len(result.Outputs), "row"))
	} else if fault != nil {
		return words.Errorf("playing %s: %w", s.Name, fault)
	}
	for _, outputs := range result.Outputs {
		row := make(map[string]int, len(outputs))
		for i, on := range outputs {
			row[c.Outputs[i].Name] = signalLevel(on)
		}
		r.Outputs = append(r.Outputs, row)
	}
	if err := j.emit(r); err != nil || len(r.Mismatches) == 0 {
		return err
	}
	return failure{statusUnmet, words.Errorf("%s: %d of %s not met", s.Name, len(r.Mismatches), words.Count(r.Checked, "expected output"))}
}

func (r runReport) print(w io.Writer) {
	header, rows := r.controller.Cells(r.scenario)
	given := len(header) - len(r.controller.Outputs)
	fmt.Fprintln(w, strings.Join(slices.Insert(slices.Clone(header), given, "→"), "\t"))
	for i, outputs := range r.Outputs {
		fmt.Fprint(w, strings.Join(rows[i][:given], "\t"), "\t")
		for _, name := range header[given:] {
			fmt.Fprint(w, "\t", outputs[name])
		}
		fmt.Fprintln(w)
	}
	for _, m := range r.Mismatches {
		printLines(w, m.Reason)
	}
	if !r.Stopped.Empty() {
		printLines(w, r.Stopped)
	} else if r.Checked > 0 && len(r.Mismatches) == 0 {
		lang.Fprintf(w, "The outputs are as expected (%s).\n", words.Count(r.Checked, "value"))
	}
}
