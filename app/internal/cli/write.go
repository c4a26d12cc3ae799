package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

type filesReport struct {
	Files []string `json:"files"`
}

func (r filesReport) print(w io.Writer) { lang.Fprintf(w, "Wrote %s.\n", words.List(r.Files)) }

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

// A cutFilesReport names a file, and what it lacks.
type cutFilesReport struct {
	filesReport
	Cut []words.Text `json:"cut"`
}

func (r cutFilesReport) print(w io.Writer) {
	r.filesReport.print(w)
	for _, sentence := range r.Cut {
		fmt.Fprintln(w, lang.T("Cut:"), lang.Show(sentence))
	}
}
