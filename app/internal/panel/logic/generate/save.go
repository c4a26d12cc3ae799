package generate

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/logic"
	"github.com/jeton/jeton/model/words"
)

// askToSave asks for a folder: the last one, or else a new one beside the net.
func (p *page) askToSave() {
	r := p.result()
	if r == nil {
		return
	}
	start, name := p.folder, ""
	if start == "" {
		start, name = filepath.Dir(p.sheet.Doc.Path()), p.asked.Name+"-logic"
	}
	about := lang.T("Jeton writes %s. It replaces only files that it wrote and that nobody has edited.", words.List(fileNames(r)))
	p.sheet.Stage().ChooseFolder(lang.T("Save the generated files"), about, start, name, func(folder string) error {
		if _, err := logic.Save(folder, r.Files); err != nil {
			return err
		}
		p.folder, p.saved = folder, r
		p.show()
		p.sheet.Notify(lang.T("Saved %s in %s.", words.Count(len(r.Files), "file"), folder))
		return nil
	})
}

func fileNames(r *logic.Result) (names []string) {
	for _, f := range r.Files {
		names = append(names, f.Name)
	}
	return names
}

var plainPath = regexp.MustCompile(`^[\w./-]+$`)

// testCommand returns the line for a shell that runs the testbench of r, or "" unless r
// has one and is what was last saved.
func (p *page) testCommand(r *logic.Result) string {
	if r != p.saved || r.Script == "" {
		return ""
	}
	path := filepath.ToSlash(filepath.Join(p.folder, r.Script))
	if !plainPath.MatchString(path) {
		path = "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return "sh " + path //lang:fixed a command
}
