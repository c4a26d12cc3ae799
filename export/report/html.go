package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"strings"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/picture"
	"github.com/jeton/jeton/export/table"
)

//go:embed report.html
var pageSource string

// HTML returns the report as one file that has no scripts and loads nothing.
func (r *Report) HTML() ([]byte, error) {
	page, err := template.New("report").Funcs(template.FuncMap{"svg": inlineSVG, "rows": htmlRows}).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = page.Execute(&b, struct {
		Title, Summary string
		Sections       []section
	}{r.title, r.summary, r.sections})
	return b.Bytes(), err
}

func inlineSVG(s *scene.Scene) (template.HTML, error) {
	f, _ := picture.ForPath(".svg")
	data, err := f.Encode(s, picture.Options{})
	return template.HTML(data), err // the encoder has escaped all text
}

// An htmlCell has a first line, and others in smaller type.
type htmlCell struct {
	Class, First string
	Others       []string
}

func htmlRows(t *table.Table) [][]htmlCell {
	rows := make([][]htmlCell, t.Rows)
	for row := range rows {
		for column, name := range t.Header {
			lines := strings.Split(t.Cell(row, column).String(), "\n")
			cell := htmlCell{First: lines[0], Others: lines[1:]}
			if name.String() == answerColumn {
				cell.Class = "answer"
			}
			rows[row] = append(rows[row], cell)
		}
	}
	return rows
}
