package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/analysis/reduce"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

// A job is one run of a command on a net.
type job struct {
	path     string
	args     []string   // those after the file
	drawn    *model.Net // as the user drew it
	net      *flat.Net  // unfolded; nil for a drawnCommand
	warnings []string   // on how the file was read
	budget   analysis.Budget
	engine   string

	json   bool
	stdout io.Writer
}

// commonFlags are those that every command takes.
type commonFlags struct {
	timeout time.Duration
	memory  byteSize
	set     []string
	net     string
}

// caveats say what a command's results are worth for a net with clocks, signals or colors,
// where its report has no place for that.
var caveats = map[string]func(*flat.Net) words.Text{
	"cover": behavior.Caveat, "invariants": behavior.Caveat, "structure": behavior.Caveat,
	"reduce": reduce.Caveat,
}

// netCommand is [drawnCommand] for a command that works on the flat net.
func netCommand(use, short string, run func(context.Context, *job) error) *cobra.Command {
	var c *cobra.Command
	c = drawnCommand(use, short, func(ctx context.Context, j *job) (err error) {
		if j.net, err = expand.Flat(ctx, j.drawn); err != nil {
			return j.notUnfolded(c, err)
		}
		if j.net.Pruned {
			j.warnings = append(j.warnings, lang.T(expand.PrunedNote))
		}
		if caveat := caveats[c.Name()]; caveat != nil && !caveat(j.net).Empty() {
			j.warnings = append(j.warnings, lang.Show(caveat(j.net)))
		}
		return run(ctx, j)
	})
	return c
}

// drawnCommand makes a command whose first argument is a net. The words of use
// after the first are its arguments, up to any flag. run gets a context that
// ends at --timeout or at an interrupt. An error from it counts as bad input,
// unless it is a failure.
func drawnCommand(use, short string, run func(context.Context, *job) error) *cobra.Command {
	var j job
	var common commonFlags
	positional, _, _ := strings.Cut(use, " -")
	wanted := strings.Fields(positional)[1:]
	c := &cobra.Command{
		Use: use, Short: short,
		Args: func(c *cobra.Command, args []string) error {
			if len(args) != len(wanted) {
				return words.Errorf("%s takes %s, and got %d arguments", c.Name(), strings.Join(wanted, " "), len(args))
			}
			return nil
		},
		RunE: func(c *cobra.Command, args []string) error {
			j.path, j.args, j.stdout = args[0], args[1:], c.OutOrStdout()
			err := j.start(c, common, run)
			if err != nil && !errors.As(err, &failure{}) {
				if !strings.Contains(err.Error(), j.path) { //lang:fixed only searched
					err = words.Errorf("%s: %w", j.path, err)
				}
				err = failure{statusBadInput, err}
			}
			return err
		},
	}
	flags := c.Flags()
	flags.BoolVar(&j.json, "json", false, lang.T("print one JSON object"))
	flags.DurationVar(&common.timeout, "timeout", 0, lang.T("stop after this long, such as 30s, and print what is known"))
	flags.Var(&common.memory, "memory", lang.T("memory budget, such as 4G (default half of the machine's)"))
	flags.IntVar(&j.budget.Workers, "workers", 0, lang.T("number of workers (default one for each core)"))
	flags.StringVar(&j.engine, "engine", "auto", lang.T("how to explore markings: auto, explicit or symbolic"))
	flags.StringArrayVar(&common.set, "set", nil, lang.T("give a constant another value, as in `N=5`"))
	flags.StringVar(&common.net, "net", "", lang.T("which net of a file that holds several, by `name` or by number (default the first)"))
	return c
}

func (j *job) start(c *cobra.Command, common commonFlags, run func(context.Context, *job) error) error {
	switch {
	case j.engine != "auto" && j.engine != "explicit" && j.engine != "symbolic":
		return usageError("--engine is auto, explicit or symbolic, not %q", j.engine)
	case j.budget.Workers < 0 || j.budget.Workers > 1024:
		return usageError("%s must be from 1 to 1024", "--workers")
	case common.timeout < 0:
		return usageError("%s cannot be negative", "--timeout")
	}
	ctx, stop := context.WithCancel(c.Context())
	defer stop()
	if common.timeout > 0 {
		ctx, stop = context.WithTimeout(ctx, common.timeout)
		defer stop()
	}
	data, err := format.Load(j.path)
	if err != nil {
		return err
	}
	file, err := format.ReadNet(j.path, data, common.net)
	if err != nil {
		return err
	}
	drawn, err := withConstants(file.Net, common.set)
	if err != nil {
		return err
	}
	j.drawn, j.budget.Memory = drawn, int64(common.memory)
	for _, warning := range file.Warnings {
		j.warnings = append(j.warnings, lang.Show(warning))
	}
	if meter := newMeter(c.ErrOrStderr()); meter != nil {
		j.budget.Progress, j.stdout = meter.show, meter.before(j.stdout)
		defer meter.clear()
	}
	ctx, release := signal.NotifyContext(ctx, os.Interrupt)
	defer release()
	context.AfterFunc(ctx, release) // a second interrupt ends the program
	ctx, unwatch := watchMemory(ctx, j.budget.Bytes())
	defer unwatch()
	return run(ctx, j)
}

func withConstants(n *model.Net, settings []string) (*model.Net, error) {
	return n.Edit(func(e *model.Edit) error {
		for _, setting := range settings {
			name, text, _ := strings.Cut(setting, "=")
			value, err := expr.Parse(text)
			if err != nil {
				return usageError("--set takes NAME=VALUE, not %q", setting)
			}
			if !e.SetConstant(strings.TrimSpace(name), value) {
				return usageError("--set: the net has no constant named %q", name)
			}
		}
		return nil
	})
}
