package cli

import (
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis/words"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/picture"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
)

func fileCommands() []*cobra.Command {
	return []*cobra.Command{
		netCommand("info FILE", "Count the places, transitions, arcs and tokens of a net", info),
		netCommand("convert IN OUT", "Write a net, or a picture of it, in the format that the extension of OUT stands for", convert),
	}
}

type infoReport struct {
	Name        string   `json:"name"`
	Places      int      `json:"places"`
	Transitions int      `json:"transitions"`
	Arcs        int      `json:"arcs"`
	Tokens      *big.Int `json:"tokens"`
}

func info(_ context.Context, j *job) error {
	r := infoReport{Name: j.net.Drawn.Name(), Tokens: new(big.Int)}
	r.Places, r.Transitions, r.Arcs = j.net.Drawn.Size()
	for _, tokens := range j.net.Initial {
		r.Tokens.Add(r.Tokens, big.NewInt(tokens))
	}
	return j.emit(r)
}

func (r infoReport) print(w io.Writer) {
	if r.Name != "" {
		fmt.Fprintf(w, "name\t%s\n", r.Name)
	}
	fmt.Fprintf(w, "places\t%d\ntransitions\t%d\narcs\t%d\ntokens\t%s\n", r.Places, r.Transitions, r.Arcs, r.Tokens)
}

type filesReport struct {
	Files []string `json:"files"`
}

func (r filesReport) print(w io.Writer) { fmt.Fprintf(w, "Wrote %s.\n", words.List(r.Files)) }

func convert(ctx context.Context, j *job) (err error) {
	if f, ok := picture.ForPath(j.args[0]); ok {
		err = writePicture(ctx, j.args[0], f, j.net.Drawn)
	} else {
		err = writeNet(j.args[0], j.net.Drawn)
	}
	if err != nil {
		return err
	}
	return j.emit(filesReport{j.args})
}

// writePicture arranges a net that has no layout, or places it quickly if there is
// no time for that.
func writePicture(ctx context.Context, path string, f picture.Format, n *model.Net) error {
	if layout.Unplaced(n) {
		if arranged, err := layout.Arrange(ctx, n); err == nil {
			n = arranged
		}
	}
	data, err := f.Encode(scene.Draw(layout.Complete(n)).Scene(scene.Overlay{}), picture.Options{})
	if err != nil {
		return err
	}
	return writeFile(path, data)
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
