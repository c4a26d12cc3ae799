package window

import (
	"cmp"
	"context"
	"strings"
	"unicode"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/animation"
	"github.com/jeton/jeton/export/report"
	tokengame "github.com/jeton/jeton/simulate"
)

func (w *Window) figureCommands() []desk.Command {
	return []desk.Command{
		{Menu: "File", Name: "Export a Picture…", Keys: "Ctrl+E", Divided: true, Run: w.exportView,
			Applies: func(*desk.Sheet) bool { return w.current.viewport() != nil }},
		{Menu: "File", Name: "Export an Animation…", Run: w.exportAnimation},
		{Menu: "File", Name: "Export a Report…", Run: w.exportReport},
	}
}

// ExportPicture implements [desk.Host].
func (w *Window) ExportPicture(stem string, s *scene.Scene) {
	(&pictureDialog{w: w, stem: stem, plain: s}).show()
}

// exportView exports what the tab in front shows.
func (w *Window) exportView(s *desk.Sheet) {
	if w.current.onCanvas() {
		(&pictureDialog{w: w, stem: s.Doc.Stem(), net: netViewOf(s)}).show()
	} else {
		w.ExportPicture(s.Doc.Stem()+"-"+figureName(w.current.result.Title), w.current.viewport().Scene())
	}
}

// figureName makes part of a file's name from a tab's title, less the net's name
// that may follow a middle dot.
func figureName(title string) string {
	title, _, _ = strings.Cut(strings.ToLower(title), " · ")
	parts := strings.FieldsFunc(title, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return cmp.Or(strings.Join(parts, "-"), "figure")
}

func (w *Window) exportAnimation(s *desk.Sheet) {
	if !inGame(s) || gameOf(s).TraceText() == "" {
		w.stage.Ask(lang.T("There is no trace yet"), lang.T("An animation shows a trace of the token game. Fire some transitions there, or replay the evidence for a verdict, and then export it."),
			kit.Answer{Text: lang.T("Close")}, kit.Answer{Text: lang.T("Play the token game"), Then: func() { w.ShowTab(s, nil); gameOf(s) }})
		return
	}
	n := s.Flat().Underlying()
	steps, err := tokengame.ParseSteps(n, gameOf(s).TraceText())
	var film *animation.Film
	if err == nil {
		film, err = animation.Record(n, steps, s.Shown)
	}
	if err != nil {
		w.Refused(err)
		return
	}
	title := lang.T("Export the trace as an animation")
	if film.Len() < len(steps) {
		title = lang.T("Export the first %d of %d steps as an animation", film.Len(), len(steps))
	}
	drawing := netView{drawing: s.Editor.Drawing(), hideNotes: true}.excerpt()
	w.Export(title, s.Doc.Stem()+"-trace", []kit.FileType{{Name: lang.T("Animation"), Extension: ".gif"}}, func(string) ([]byte, error) {
		w.do(func() { w.Notify(lang.T("Painting the animation…")) })
		return film.GIF(context.Background(), drawing, scene.Light)
	})
}

func (w *Window) exportReport(s *desk.Sheet) {
	n, stem := s.Net(), s.Doc.Stem()
	types := []kit.FileType{{Name: lang.T("Web page"), Extension: ".html"}, {Name: "PDF", Extension: ".pdf"}}
	w.Export(lang.T("Export a report"), stem+"-report", types, func(extension string) ([]byte, error) {
		w.do(func() {
			w.Notify(lang.T("Working on the report, for up to %.0f seconds. You can go on.", report.Patience.Seconds()))
		})
		r := report.Build(context.Background(), cmp.Or(n.Name(), stem), n, analysis.Budget{Workers: max(analysis.Budget{}.Cores()-1, 1)})
		if extension == ".pdf" {
			return r.PDF()
		}
		return r.HTML()
	})
}
