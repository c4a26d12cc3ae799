package window

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/document"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/samples"
)

func (w *Window) fileCommands() []desk.Command {
	return slices.Concat([]desk.Command{
		{Menu: "File", Name: "New", Keys: "Ctrl+N", Anytime: true, Run: func(*desk.Sheet) { w.newNet() }},
		{Menu: "File", Name: "Open…", Keys: "Ctrl+O", Anytime: true, Run: func(*desk.Sheet) {
			w.stage.ChooseToOpen(lang.T("Open a net"), w.folder(), func(path string) { w.OpenFile(path) })
		}},
		{Menu: "File", Name: "Recent Files and Samples", Anytime: true, Run: func(*desk.Sheet) { w.showStart() }},
		{Menu: "File", Name: "Save", Keys: "Ctrl+S", Divided: true, Run: func(s *desk.Sheet) { w.save(s, func() {}) }},
		{Menu: "File", Name: "Save As…", Keys: "Ctrl+Shift+S", Run: func(s *desk.Sheet) { w.saveAs(s, func() {}) }},
	}, w.figureCommands(), w.exchangeCommands(), []desk.Command{
		{Menu: "File", Name: "Close Tab", Keys: "Ctrl+W", Divided: true, Anytime: true, Run: func(*desk.Sheet) { w.closeTab(w.current) },
			Applies: func(s *desk.Sheet) bool { return s != nil || len(w.tabs) > 1 }},
		{Menu: "File", Name: "Quit", Keys: "Ctrl+Q", Anytime: true, Run: func(*desk.Sheet) { w.quit() }},
	})
}

func (w *Window) newNet() {
	title := lang.T("Untitled")
	for i := 2; w.findTab(func(t *tab) bool { return t.onCanvas() && t.page.sheet.Doc.Title() == title }) != nil; i++ {
		title = fmt.Sprint(lang.T("Untitled "), i)
	}
	w.OpenNet(title, model.New())
}

// OpenNet implements [desk.Host].
func (w *Window) OpenNet(title string, n *model.Net) *desk.Sheet {
	return w.open(document.New(title, n))
}

// OpenSample implements [desk.Host].
func (w *Window) OpenSample(name string) {
	if sample, ok := samples.Named(name); ok {
		doc := document.New(lang.Show(sample.Title), sample.In(lang.Current()))
		doc.SetStem(sample.Name)
		w.open(doc)
	}
}

// OpenFile reads files in the background and opens them in order, or turns to
// the tabs that have them. Of several nets in a file, the user chooses.
func (w *Window) OpenFile(paths ...string) {
	if len(paths) == 0 {
		return
	}
	path, next := paths[0], func() { w.OpenFile(paths[1:]...) }
	slow := time.AfterFunc(500*time.Millisecond, func() { w.do(func() { w.Notify(lang.T("Opening %s…", filepath.Base(path))) }) })
	go func() {
		defer slow.Stop()
		nets, _ := desk.Guard(func() ([]string, error) { // opening reports any error
			data, err := format.Load(path)
			return format.Nets(data), err
		})
		if nets == nil {
			w.load(path, "", next)
			return
		}
		w.do(func() {
			w.chooseNet(path, nets)
			next()
		})
	}()
}

// load reads on the caller's goroutine, then opens the net and calls then on the toolkit's.
func (w *Window) load(path, choice string, then func()) {
	doc, err := desk.Guard(func() (*document.Document, error) { return document.OpenNet(path, choice) })
	w.do(func() {
		defer then()
		if err != nil {
			w.fail(lang.T("Cannot open %s", filepath.Base(path)), err)
		} else if t := w.findTab(func(t *tab) bool {
			return t.onCanvas() && t.page.sheet.Doc.Path() == doc.Path() && t.page.sheet.Doc.Choice() == choice
		}); t != nil {
			w.turnTo(t)
		} else {
			w.openWithRemarks(doc)
			w.remember(doc.Path())
		}
	})
}

func (w *Window) tabOf(path string) *tab {
	return w.findTab(func(t *tab) bool { return t.onCanvas() && t.page.sheet.Doc.Path() == path })
}

func (w *Window) dropped(_ fyne.Position, uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, uri.Path())
	}
	w.OpenFile(paths...)
}

// remember puts a file at the top of the recent ones.
func (w *Window) remember(path string) {
	const most = 8
	recent := append([]string{path}, slices.DeleteFunc(w.recent(), func(other string) bool { return other == path })...)
	w.app.Preferences().SetStringList(recentKey, recent[:min(len(recent), most)])
	w.app.Preferences().SetString(folderKey, filepath.Dir(path))
}

// recent returns the recent files that still exist.
func (w *Window) recent() []string {
	return slices.DeleteFunc(slices.Clone(w.app.Preferences().StringList(recentKey)), func(path string) bool {
		_, err := os.Stat(path)
		return err != nil
	})
}

// folder returns where a file dialog starts.
func (w *Window) folder() string {
	if s := w.Sheet(); s != nil && s.Doc.Path() != "" {
		return filepath.Dir(s.Doc.Path())
	}
	folder := w.app.Preferences().String(folderKey)
	if _, err := os.Stat(folder); err != nil {
		return "."
	}
	return folder
}

func fileTypes(formats ...*format.Format) (types []kit.FileType) {
	for _, f := range formats {
		types = append(types, kit.FileType{Name: f.Name, Extension: f.Extensions[0]})
	}
	return types
}

// save calls saved only if the work is safe on the disk.
func (w *Window) save(s *desk.Sheet, saved func()) {
	switch err := s.Doc.Save(); {
	case errors.Is(err, document.ErrNoPath):
		w.saveAs(s, saved)
	case errors.Is(err, document.ErrChanged):
		w.stage.Ask(lang.T("Replace %s?", s.Doc.Title()), lang.T("Another program has changed the file since Jeton read it. Replacing it loses those changes."),
			kit.Answer{Text: lang.T("Cancel")},
			kit.Answer{Text: lang.T("Replace"), Then: func() { w.finishSaving(s, s.Doc.SaveAs(s.Doc.Path()), saved) }},
			kit.Answer{Text: lang.T("Save As…"), Then: func() { w.saveAs(s, saved) }})
	default:
		w.finishSaving(s, err, saved)
	}
}

func (w *Window) saveAs(s *desk.Sheet, saved func()) {
	w.stage.ChooseToSave(lang.T("Save the net"), w.folder(), s.Doc.Stem(), fileTypes(format.All()...), func(path string) {
		if t := w.tabOf(path); t != nil && t.page.sheet != s {
			w.fail(lang.T("The net was not saved"), words.Errorf("%s is open in another tab: close that one first", filepath.Base(path)))
			return
		}
		write := func() { w.finishSaving(s, s.Doc.SaveAs(path), saved) }
		if path != s.Doc.Path() || !s.Doc.Partial() {
			write()
			return
		}
		w.stage.Ask(lang.T("Replace the original?"), lang.T("%s comes from another tool, and holds more than Jeton read from it. Replacing it loses the rest.", s.Doc.Title()),
			kit.Answer{Text: lang.T("Replace"), Then: write},
			kit.Answer{Text: lang.T("Cancel")},
			kit.Answer{Text: lang.T("Save Elsewhere…"), Then: func() { w.saveAs(s, saved) }})
	})
}

func (w *Window) finishSaving(s *desk.Sheet, err error, saved func()) {
	if err != nil {
		w.fail(lang.T("The net was not saved"), words.Errorf("%w.\n\nThe file is as it was, and your edits are still here: Save As can put them elsewhere", err))
		return
	}
	w.remember(s.Doc.Path())
	saved()
}

// settleWork calls then once a tab's work is saved or given up.
func (w *Window) settleWork(t *tab, then func()) {
	s := t.page.sheet
	if w.Canvas().Unfocus(); !s.Doc.Dirty() {
		then()
		return
	}
	w.turnTo(t)
	w.stage.Ask(lang.T("Save the changes to %s?", s.Doc.Title()), lang.T("If you don't, they are lost."),
		kit.Answer{Text: "Don't Save", Then: then},
		kit.Answer{Text: lang.T("Cancel")},
		kit.Answer{Text: lang.T("Save"), Then: func() { w.save(s, then) }})
}

func (w *Window) quit() {
	if w.stage.Held() {
		return
	}
	var next func(rest []*tab)
	next = func(rest []*tab) {
		switch {
		case len(rest) == 0:
			w.Close()
		case rest[0].onCanvas():
			w.settleWork(rest[0], func() { next(rest[1:]) })
		default:
			next(rest[1:])
		}
	}
	next(slices.Clone(w.tabs))
}

// Close ends the work on every sheet and closes the window, without asking.
func (w *Window) Close() {
	for _, t := range w.tabs {
		if t.onCanvas() {
			t.page.stopArranging()
			t.page.sheet.Close()
		}
	}
	if w.vault != nil {
		w.vault.Close()
	}
	w.Window.Close()
}

// Export implements [desk.Host].
func (w *Window) Export(title, stem string, types []kit.FileType, encode func(extension string) ([]byte, error)) {
	w.stage.ChooseToSave(title, w.folder(), stem, types, func(path string) {
		w.app.Preferences().SetString(folderKey, filepath.Dir(path))
		go func() {
			data, err := desk.Guard(func() ([]byte, error) { return encode(strings.ToLower(filepath.Ext(path))) })
			if err == nil {
				err = format.WriteFile(path, data)
			}
			w.do(func() {
				if err != nil {
					w.fail(lang.T("%s was not written", filepath.Base(path)), err)
				} else {
					w.Notify(lang.T("Wrote %s.", path))
				}
			})
		}()
	})
}
