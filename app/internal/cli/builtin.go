package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/assets"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/samples"
)

// builtinCommands give out the files that are built into the program.
func builtinCommands() []*cobra.Command {
	return []*cobra.Command{samplesCommand(), licensesCommand()}
}

// builtinCommand makes a command that reads no net, and takes at most one argument if use names one.
func builtinCommand(use string, short words.Phrase, run func(*job) error) *cobra.Command {
	var j job
	c := &cobra.Command{
		Use: use, Short: lang.T(short),
		Args: atMost(strings.Count(use, " ")),
		RunE: func(c *cobra.Command, args []string) error {
			j.args, j.stdout = args, c.OutOrStdout()
			return run(&j)
		},
	}
	c.Flags().BoolVar(&j.json, "json", false, lang.T("print one JSON object"))
	return c
}

func atMost(n int) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > n {
			return usageError("%q is one argument too many", args[n])
		}
		return nil
	}
}

// A textReport is a file as it is.
type textReport struct {
	Text string `json:"text"`
}

func (r textReport) print(w io.Writer) { fmt.Fprint(w, r.Text) }

// emitText keeps the text out of the columns, which would change its tabs.
func (j *job) emitText(text string) error {
	if j.json {
		return j.emit(textReport{text})
	}
	if _, err := io.WriteString(j.stdout, text); err != nil {
		return failure{statusBadInput, err}
	}
	return nil
}

func licensesCommand() *cobra.Command {
	return builtinCommand("licenses", "Print Jeton's license, and the notices of the code and fonts in it",
		func(j *job) error { return j.emitText(assets.Notices()) })
}

func samplesCommand() *cobra.Command {
	var out string
	c := builtinCommand(lang.T("samples [NAME]"), "List the sample nets, or print or write one", func(j *job) error {
		if len(j.args) == 0 && out != "" {
			return usageError("-o needs the name of a sample")
		} else if len(j.args) == 0 {
			return j.emit(newSamplesReport())
		}
		sample, ok := samples.Named(strings.TrimSuffix(j.args[0], ".jeton"))
		if !ok {
			return failure{statusBadInput, words.Errorf("there is no sample named %q; 'jeton samples' lists them", j.args[0])}
		}
		if out == "" {
			return j.emitText(format.Text(sample.Net))
		}
		if err := writeNet(out, sample.Net); err != nil {
			return err
		}
		return j.emit(filesReport{[]string{out}})
	})
	c.Flags().StringVarP(&out, "output", "o", "", lang.T("the `file` to write, in the format that its extension stands for"))
	return c
}

type samplesReport struct {
	Samples []sampleEntry `json:"samples"`
}

type sampleEntry struct {
	Name    string `json:"name"`
	Topic   string `json:"topic"`
	Summary string `json:"summary"`
}

func newSamplesReport() (r samplesReport) {
	for _, s := range samples.All() {
		r.Samples = append(r.Samples, sampleEntry{s.Name, lang.T(s.Topic), lang.Show(s.Summary)})
	}
	return r
}

func (r samplesReport) print(w io.Writer) {
	for i, s := range r.Samples {
		if i == 0 || s.Topic != r.Samples[i-1].Topic {
			fmt.Fprintln(w, s.Topic)
		}
		fmt.Fprintf(w, "  %-20s  %s\n", s.Name, s.Summary)
	}
}
