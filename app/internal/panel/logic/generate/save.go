package generate

import (
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/logic"
	"github.com/jeton/jeton/model/words"
)

// askToSave asks for a folder, and stays open with the reason if the files cannot go there.
func (p *page) askToSave() {
	r := p.result()
	if r == nil {
		return
	}
	home, _ := os.UserHomeDir()
	beside := home
	if path := p.sheet.Doc.Path(); path != "" {
		beside, _ = filepath.Abs(filepath.Dir(path))
	}
	var dialog *kit.Dialog
	entry, problem := kit.NewEntry(lang.T("A folder")), kit.Problem()
	if entry.SetText(p.folder); p.folder == "" {
		entry.SetText(filepath.Join(beside, p.asked.Name+"-logic"))
	}
	save := func() {
		folder := strings.TrimSpace(entry.Text)
		if folder == "" {
			problem.ShowError(words.Errorf("type the name of a folder"))
			return
		} else if rest, ok := strings.CutPrefix(folder, "~/"); ok {
			folder = filepath.Join(home, rest)
		} else if !filepath.IsAbs(folder) {
			folder = filepath.Join(beside, folder)
		}
		if _, err := logic.Save(folder, r.Files); err != nil {
			problem.ShowError(words.Errorf("in this folder, %s", strings.Replace(err.Error(), folder+string(filepath.Separator), "", 1)))
			return
		}
		p.folder = folder
		dialog.Close()
		p.sheet.Notify(lang.T("Saved %s in %s.", words.Count(len(r.Files), "file"), folder))
	}
	entry.OnSubmitted = func(string) { save() }
	about := lang.T("Into this folder, which is made if need be, Jeton writes %s. It replaces only files that it wrote and that nobody has edited.", words.List(fileNames(r)))
	buttons := kit.Row(8, kit.Stretch(), kit.NewButton(kit.Outlined, lang.T("Cancel"), "", func() { dialog.Close() }), kit.NewButton(kit.Primary, lang.T("Save"), "", save))
	dialog = p.sheet.Stage().Dialog(lang.T("Save the generated files"), 560, kit.Column(10, kit.Paragraph(about, kit.Body), entry, problem, buttons))
	dialog.Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func fileNames(r *logic.Result) (names []string) {
	for _, f := range r.Files {
		names = append(names, f.Name)
	}
	return names
}
