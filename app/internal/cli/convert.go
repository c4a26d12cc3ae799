package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/picture"
	"github.com/jeton/jeton/model/words"
)

func convertCommand() *cobra.Command {
	var pictures pictureFlags
	c := drawnCommand(lang.T("convert IN OUT"), lang.T("Write a net, or a picture of it, in the format that the extension of OUT stands for"),
		func(ctx context.Context, j *job) error { return convert(ctx, j, &pictures) })
	pictures.addTo(c)
	return c
}

type convertReport struct {
	filesReport
	Losses []words.Text `json:"losses"`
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

func (r convertReport) print(w io.Writer) {
	printLines(w, r.Losses...)
	r.filesReport.print(w)
}
