package panel

import (
	"cmp"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/report"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
)

// ExportButton offers a table as a file, and on the clipboard. Name ends the name of the file.
func ExportButton(s *desk.Sheet, name string, get func() table.Table) *kit.Button {
	pdf := kit.FileType{Name: "PDF", Extension: ".pdf"}
	save := func(l *words.Language, types ...kit.FileType) {
		t, title := get(), words.Plain(cmp.Or(s.Net().Name(), s.Doc.Stem()))
		s.Export(lang.T("Save the table"), s.Doc.Stem()+"-"+name, types, func(extension string) ([]byte, error) {
			switch extension {
			case ".tex":
				return []byte(t.LaTeX()), nil
			case ".pdf":
				return report.TablePDF(title, t, l)
			}
			return []byte(t.CSV()), nil
		})
	}
	b := kit.NewButton(kit.Flat, lang.T("Export"), "save", nil)
	b.Tip = lang.T("Copy the table, or save it as PDF, CSV or LaTeX")
	b.OnTap = func() {
		kit.Menu(b,
			fyne.NewMenuItem(lang.T("Save as PDF…##a translation names its language, which the file gets"), func() { save(lang.Current(), pdf) }),
			fyne.NewMenuItem(lang.T("Save as a File…"), func() {
				save(nil, kit.FileType{Name: "CSV", Extension: ".csv"}, kit.FileType{Name: "LaTeX", Extension: ".tex"}, pdf)
			}),
			ReportItem(s),
			fyne.NewMenuItemSeparator(),
			fyne.NewMenuItem(lang.T("Copy for a Spreadsheet"), func() { s.Copy(lang.T("the table"), get().TSV(lang.Current())) }),
			fyne.NewMenuItem(lang.T("Copy as CSV"), func() { s.Copy(lang.T("the table as CSV"), get().CSV()) }),
			fyne.NewMenuItem(lang.T("Copy as LaTeX"), func() { s.Copy(lang.T("the table as LaTeX"), get().LaTeX()) }))
	}
	return b
}

// ReportItem leads from the export of one result to the report, which gathers several.
func ReportItem(s *desk.Sheet) *fyne.MenuItem {
	return fyne.NewMenuItem(lang.T("Report on the Whole Net…"), func() { s.Run("Export a Report…") })
}
