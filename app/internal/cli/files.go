package cli

import (
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/picture"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

func fileCommands() []*cobra.Command {
	return []*cobra.Command{
		drawnCommand(lang.T("info FILE"), lang.T("Count the places, transitions, arcs and tokens of a net"), info),
		convertCommand(),
	}
}

func convertCommand() *cobra.Command {
	var pictures pictureFlags
	c := drawnCommand(lang.T("convert IN OUT"), lang.T("Write a net, or a picture of it, in the format that the extension of OUT stands for"),
		func(ctx context.Context, j *job) error { return convert(ctx, j, &pictures) })
	pictures.addTo(c)
	return c
}

type infoReport struct {
	Name        string   `json:"name"`
	Places      int      `json:"places"`
	Transitions int      `json:"transitions"`
	Arcs        int      `json:"arcs"`
	Tokens      *big.Int `json:"tokens"`
}

func info(_ context.Context, j *job) error {
	n, _, err := j.drawn.Flatten()
	if err != nil {
		return err
	}
	r := infoReport{Name: n.Name(), Tokens: new(big.Int)}
	r.Places, r.Transitions, r.Arcs = n.Size()
	for p := range model.All[model.Place](n) {
		r.Tokens.Add(r.Tokens, big.NewInt(n.Count(p.Tokens, 0)))
	}
	if n.Colored() {
		if system, err := color.Compile(n); err == nil {
			r.Tokens = system.Tokens()
		} else {
			r.Tokens, j.warnings = nil, append(j.warnings, lang.Sentence(err))
		}
	}
	return j.emit(r)
}

func (r infoReport) print(w io.Writer) {
	if r.Name != "" {
		lang.Fprintf(w, "name\t%s\n", r.Name)
	}
	lang.Fprintf(w, "places\t%d\ntransitions\t%d\narcs\t%d\n", r.Places, r.Transitions, r.Arcs)
	if r.Tokens != nil {
		lang.Fprintf(w, "tokens\t%s\n", r.Tokens)
	}
}

type filesReport struct {
	Files []string `json:"files"`
}

func (r filesReport) print(w io.Writer) { lang.Fprintf(w, "Wrote %s.\n", words.List(r.Files)) }

type convertReport struct {
	filesReport
	Losses []words.Text `json:"losses"`
}

func (r convertReport) print(w io.Writer) {
	for _, loss := range r.Losses {
		fmt.Fprintln(w, lang.Show(loss))
	}
	r.filesReport.print(w)
}

func convert(ctx context.Context, j *job, pictures *pictureFlags) error {
	out := j.args[0]
	if f, ok := picture.ForPath(out); ok {
		if err := pictures.write(ctx, j, out, f); err != nil {
			return err
		}
		return j.emit(filesReport{j.args})
	}
	export, err := exportNet(ctx, out, j.drawn)
	if err != nil {
		return err
	}
	if err := writeFile(out, export.Data); err != nil {
		return err
	}
	return j.emit(convertReport{filesReport{j.args}, append([]words.Text{}, export.Losses...)})
}

// exportNet prepares n in the format that the extension of path stands for.
func exportNet(ctx context.Context, path string, n *model.Net) (format.Export, error) {
	f, ok := format.ForPath(path)
	if !ok {
		return format.Export{}, usageError("the extension of %s names no format that Jeton writes", path)
	}
	return f.Export(ctx, n)
}

// writeNet saves the result of a command, unless the format would change its behavior.
func writeNet(path string, n *model.Net) error {
	export, err := exportNet(context.Background(), path, n)
	if err != nil {
		return err
	}
	if export.Alters {
		return usageError("%s was not written. %s Write a .jeton file, and convert that if you accept the loss", path, export.Losses[0])
	}
	return writeFile(path, export.Data)
}

func writeFile(path string, data []byte) error {
	if err := format.WriteFile(path, data); err != nil {
		return failure{statusBadInput, err}
	}
	return nil
}
