package kit

import "github.com/jeton/jeton/app/internal/lang"

// ChooseFolder asks, under a message, for a folder to save into. That need not exist:
// the dialog proposes a name within a starting folder, or with no name that folder
// itself. It stays open while save refuses the choice.
func (s *Stage) ChooseFolder(title, message, start, name string, save func(folder string) error) {
	c := &chooser{stage: s, folders: true}
	c.accept = func() {
		err := save(c.path())
		if c.problem.ShowError(err); err == nil {
			c.dialog.Close()
		}
	}
	c.show(title, lang.T("Save"), start, name, Paragraph(message, Small))
	c.name.SetPlaceHolder(lang.T("A new folder, or nothing for this one"))
}
