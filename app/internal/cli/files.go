package cli

import (
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis/words"
	"github.com/jeton/jeton/export/picture"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/format"
)

func fileCommands() []*cobra.Command {
	return []*cobra.Command{
		drawnCommand("info FILE", "Count the places, transitions, arcs and tokens of a net", info),
		convertCommand(),
	}
}

func convertCommand() *cobra.Command {
	var pictures pictureFlags
	c := drawnCommand("convert IN OUT", "Write a net, or a picture of it, in the format that the extension of OUT stands for",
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
			r.Tokens, j.warnings = nil, append(j.warnings, words.Sentence(err.Error()))
		}
	}
	return j.emit(r)
}

func (r infoReport) print(w io.Writer) {
	if r.Name != "" {
		fmt.Fprintf(w, "name\t%s\n", r.Name)
	}
	fmt.Fprintf(w, "places\t%d\ntransitions\t%d\narcs\t%d\n", r.Places, r.Transitions, r.Arcs)
	if r.Tokens != nil {
		fmt.Fprintf(w, "tokens\t%s\n", r.Tokens)
	}
}

type filesReport struct {
	Files []string `json:"files"`
}

func (r filesReport) print(w io.Writer) { fmt.Fprintf(w, "Wrote %s.\n", words.List(r.Files)) }

func convert(ctx context.Context, j *job, pictures *pictureFlags) (err error) {
	if f, ok := picture.ForPath(j.args[0]); ok {
		err = pictures.write(ctx, j, j.args[0], f)
	} else {
		err = writeNet(j.args[0], j.drawn)
	}
	if err != nil {
		return err
	}
	return j.emit(filesReport{j.args})
}

// writeNet saves n in the format that the extension of path stands for.
func writeNet(path string, n *model.Net) error {
	f, ok := format.ForPath(path)
	if !ok {
		return usageError("the extension of %s names no format that Jeton writes", path)
	}
	return writeFile(path, f.Encode(n))
}

func writeFile(path string, data []byte) error {
	if err := format.WriteFile(path, data); err != nil {
		return failure{statusBadInput, err}
	}
	return nil
}
