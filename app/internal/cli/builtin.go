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

func licensesCommand() *cobra.Command {
	return builtinCommand("licenses", lang.T("Print Jeton's license, and the notices of the code and fonts in it"),
		func(j *job) error { return j.emitText(assets.Notices()) })
}

func samplesCommand() *cobra.Command {
	var out string
	c := builtinCommand(lang.T("samples [NAME]"), lang.T("List the sample nets, or print or write one"), func(j *job) error {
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
