package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/logic"
	"github.com/jeton/jeton/model/words"
)

type generateFlags struct {
	logic.Options
	target, clock, folder string
}

func generateCommand() *cobra.Command {
	var f generateFlags
	c := netCommand(lang.T("generate FILE --target TARGET -o DIR"), lang.T("Write a controller as logic, with a testbench made by the simulator"), f.run)
	flags := c.Flags()
	flags.StringVar(&f.target, "target", "", lang.T("verilog, vhdl, c, st, modules or rom"))
	flags.StringVarP(&f.folder, "output", "o", "", lang.T("`folder` to write into"))
	flags.StringVar(&f.clock, "clock", "", lang.T("`rate` of the clock that timers count, such as 50MHz (default 1MHz, and 1kHz for c)"))
	flags.BoolVar(&f.Synchronize, "sync", false, lang.T("pass inputs and events through two flip-flops"))
	flags.BoolVar(&f.Fault, "fault", false, lang.T("add an output that detects a flipped bit of the marking"))
	flags.IntVar(&f.Samples, "samples", 0, lang.T("random samples in the testbench (default 300)"))
	needOneOf(c, "target")
	needOneOf(c, "output")
	return c
}

type generateReport struct {
	Files     []string     `json:"files"`
	Summary   words.Text   `json:"summary"`
	Testbench *words.Text  `json:"testbench"` // what it covers
	Script    *string      `json:"script"`    // runs it
	Notes     []words.Text `json:"notes"`
}

func (f *generateFlags) run(ctx context.Context, j *job) (err error) {
	f.Target, f.Name = logic.Target(f.target), j.stem()
	if f.clock != "" {
		f.Clock, err = logic.ParseClock(f.clock)
	}
	if err == nil {
		err = f.Check()
	}
	if err != nil {
		return failure{statusUsage, err}
	} else if f.folder == "" {
		return usageError("-o needs a folder")
	}
	result, err := logic.Generate(ctx, j.net, f.Options, j.budget)
	if refusal := (*logic.Refusal)(nil); errors.As(err, &refusal) && refusal.Undecided {
		return j.emit(generateReport{Files: []string{}, Summary: refusal.Reason, Notes: []words.Text{}})
	} else if err != nil {
		return err
	}
	r := generateReport{Summary: result.Summary, Notes: append([]words.Text{}, result.Notes...)}
	if r.Files, err = logic.Save(f.folder, result.Files); err != nil {
		return failure{statusBadInput, err}
	}
	if result.Script != "" {
		script := filepath.Join(f.folder, result.Script)
		r.Testbench, r.Script = &result.Coverage, &script
	}
	return j.emit(r)
}

func (r generateReport) print(w io.Writer) {
	printLines(w, r.Summary)
	if len(r.Files) == 0 {
		fmt.Fprintln(w, lang.T("Wrote nothing."))
	}
	for _, file := range r.Files {
		fmt.Fprintln(w, lang.T("Wrote %s", file))
	}
	if r.Script != nil {
		lang.Fprintf(w, "%s Run it with: sh %s\n", *r.Testbench, *r.Script)
	}
	printNotes(w, r.Notes...)
}
