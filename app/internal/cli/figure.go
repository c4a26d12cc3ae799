package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/canvas/project"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/animation"
	"github.com/jeton/jeton/export/picture"
	document "github.com/jeton/jeton/export/report"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate"
)

func figureCommands() []*cobra.Command { return []*cobra.Command{animateCommand(), reportCommand()} }

// lookFlags say how a net is drawn, still or moving.
type lookFlags struct {
	blackAndWhite, noNotes bool
	only                   []string
}

func (f *lookFlags) addTo(c *cobra.Command) {
	c.Flags().BoolVar(&f.blackAndWhite, "black-and-white", false, lang.T("draw without color"))
	c.Flags().BoolVar(&f.noNotes, "no-notes", false, lang.T("leave the notes out of the drawing"))
	c.Flags().StringSliceVar(&f.only, "only", nil, lang.T("draw only these `nodes`, and the arcs between them"))
}

func (f *lookFlags) palette() *scene.Palette {
	if f.blackAndWhite {
		return picture.BlackAndWhite
	}
	return scene.Light
}

func (f *lookFlags) draw(ctx context.Context, n *model.Net) (*scene.Drawing, error) {
	chosen := map[model.ID]bool{}
	for _, name := range f.only {
		place, transition := n.PlaceNamed(name), n.TransitionNamed(name)
		if place == 0 && transition == 0 {
			return nil, usageError("--only: the net has no node named %q", name)
		}
		chosen[place], chosen[transition] = true, true
	}
	d := scene.Draw(withPositions(ctx, n))
	return d.Excerpt(func(id model.ID) bool { return chosen[id] || f.only == nil && !(f.noNotes && d.Note(id) != nil) }), nil
}

// withPositions arranges a net that has no layout, or places it quickly if there
// is no time for that.
func withPositions(ctx context.Context, n *model.Net) *model.Net {
	if layout.Unplaced(n) {
		if arranged, err := layout.Arrange(ctx, n); err == nil {
			n = arranged
		}
	}
	return layout.Complete(n)
}

// pictureFlags are those that convert has for pictures.
type pictureFlags struct {
	lookFlags
	dpi  int
	fire string
}

func (f *pictureFlags) addTo(c *cobra.Command) {
	f.lookFlags.addTo(c)
	c.Flags().IntVar(&f.dpi, "dpi", 2*picture.UnitsPerInch, lang.T("resolution of a PNG, in dots per inch"))
	c.Flags().StringVar(&f.fire, "fire", "", lang.T("draw the marking after this `sequence` of transitions"))
}

// write draws the net of j into a file.
func (f *pictureFlags) write(ctx context.Context, j *job, path string, kind picture.Format) error {
	if f.dpi < 24 || f.dpi > 2400 {
		return usageError("%s must be from 24 to 2400", "--dpi")
	}
	overlay, err := f.marking(ctx, j.drawn)
	if err != nil {
		return err
	}
	d, err := f.draw(ctx, j.drawn)
	if err != nil {
		return err
	}
	options := picture.Options{Palette: f.palette(), Scale: float64(f.dpi) / picture.UnitsPerInch}
	data, err := kind.EncodeNet(d, overlay, options)
	if err != nil {
		return err
	}
	if kind.Extension == ".png" {
		if _, scale := picture.Pixels(d.Scene(overlay), options.Scale); scale < options.Scale {
			j.warnings = append(j.warnings, lang.T("The drawing is too large for %d dpi, and got %.3g.", f.dpi, scale*picture.UnitsPerInch))
		}
	}
	return writeFile(path, data)
}

func (f *pictureFlags) marking(ctx context.Context, drawn *model.Net) (o scene.Overlay, err error) {
	if f.fire == "" && !drawn.Colored() && !drawn.Hierarchical() {
		return o, nil
	}
	n, err := expand.Flat(ctx, drawn)
	if err != nil && f.fire == "" { // the drawing still says in words what colored places hold
		return o, nil
	} else if err != nil {
		return o, err
	}
	game, err := played(n, f.fire)
	if err != nil {
		return o, usageError("--fire: %s", err)
	}
	o.Tokens = map[model.ID]int64{}
	for p, count := range game.Marking() {
		o.Tokens[n.Places[p].Origin] = count
	}
	return project.Top(drawn, n).Overlay(o), nil
}

// played returns the token game after a typed sequence.
func played(n *flat.Net, sequence string) (*simulate.Game, error) {
	game := simulate.NewGame(n.Underlying())
	steps, err := simulate.ParseSteps(game.Net(), sequence)
	if err == nil {
		err = game.Play(steps)
	}
	return game, err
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

type animateFlags struct {
	lookFlags
	out, fire, trace string
	steps            uint
	seed             uint64
}

func animateCommand() *cobra.Command {
	var f animateFlags
	c := netCommand(lang.T("animate FILE -o OUT.gif"), lang.T("Write a trace of the token game as an animated GIF"), f.run)
	f.addTo(c)
	c.Flags().StringVarP(&f.out, "output", "o", "", lang.T("the file to write"))
	c.Flags().StringVar(&f.fire, "fire", "", lang.T("the `sequence` of transitions to show"))
	c.Flags().StringVar(&f.trace, "trace", "", lang.T("a `file` with that sequence"))
	c.Flags().UintVar(&f.steps, "steps", 20, lang.T("without a sequence, fire `N` transitions at random"))
	c.Flags().Uint64Var(&f.seed, "seed", 1, lang.T("seed of the random choices"))
	allowOneOf(c, "fire", "trace", "steps")
	return c
}

func (f *animateFlags) run(ctx context.Context, j *job) error {
	if !strings.EqualFold(filepath.Ext(f.out), ".gif") {
		return usageError("%s must name a .gif file", "-o")
	}
	game, err := f.play(j.net)
	if err != nil {
		return err
	}
	film, err := animation.Record(game.Net(), game.Trace(), project.Top(j.drawn, j.net).Overlay)
	if err != nil {
		return err
	}
	d, err := f.draw(ctx, j.drawn)
	if err != nil {
		return err
	}
	data, err := film.GIF(ctx, d, f.palette())
	if err != nil {
		return words.Errorf("the animation was stopped before its end, and %s was not written", f.out)
	}
	if err := writeFile(f.out, data); err != nil {
		return err
	}
	r := cutFilesReport{filesReport{[]string{f.out}}, []words.Text{}}
	if total := len(game.Trace()); total > film.Len() {
		r.Cut = append(r.Cut, words.Say("Only the first %d of %d steps are shown.", film.Len(), total))
	}
	return j.emit(r)
}

func (f *animateFlags) play(n *flat.Net) (*simulate.Game, error) {
	switch {
	case f.fire != "":
		game, err := played(n, f.fire)
		if err != nil {
			return nil, usageError("--fire: %s", err)
		}
		return game, nil
	case f.trace != "":
		text, err := format.LoadText(f.trace)
		if err != nil {
			return nil, failure{statusBadInput, err}
		}
		game, err := played(n, text)
		if err != nil {
			return nil, failure{statusBadInput, words.Errorf("%s: %w", f.trace, err)}
		}
		return game, nil
	case f.steps < 1 || f.steps > animation.MostSteps:
		return nil, usageError("--steps must be from 1 to %s", fmt.Sprint(animation.MostSteps))
	}
	game, random := simulate.NewGame(n.Underlying()), rand.New(rand.NewPCG(f.seed, 0))
	if len(game.Enabled()) == 0 {
		return nil, words.Errorf("no transition can fire, so there is nothing to show in %s", f.out)
	}
	for enabled := game.Enabled(); len(enabled) > 0 && game.Position() < int(f.steps); enabled = game.Enabled() {
		if err := game.Fire(enabled[random.IntN(len(enabled))]); err != nil {
			return nil, err
		}
	}
	return game, nil
}

func reportCommand() *cobra.Command {
	var out string
	var only []string
	language := lang.English
	c := drawnCommand(lang.T("report FILE -o OUT.html"), lang.T("Write the drawing, verdicts, invariants and figures of a net as HTML or PDF"), func(ctx context.Context, j *job) error {
		encode, ok := map[string]func(*document.Report) ([]byte, error){
			".html": (*document.Report).HTML, ".htm": (*document.Report).HTML, ".pdf": (*document.Report).PDF,
		}[strings.ToLower(filepath.Ext(out))]
		if !ok {
			return usageError("%s must name an .html or a .pdf file", "-o")
		}
		parts, err := reportParts(only)
		if err != nil {
			return err
		}
		arranging, cancel := shareOfTime(ctx, 3)
		defer cancel()
		title := cmp.Or(j.drawn.Name(), strings.TrimSuffix(filepath.Base(j.path), filepath.Ext(j.path)))
		r := document.Build(ctx, withPositions(arranging, j.drawn), document.Options{Title: title, Language: language.Language(), Budget: j.budget, Parts: parts})
		data, err := encode(r)
		if err == nil {
			err = writeFile(out, data)
		}
		if err != nil {
			return err
		}
		return j.emit(cutFilesReport{filesReport{[]string{out}}, append([]words.Text{}, r.Cut...)})
	})
	c.Flags().StringVarP(&out, "output", "o", "", lang.T("the file to write"))
	c.Flags().Var(languageFlag{&language}, "write-in", lang.T("the language of the report, which does not follow --language"))
	c.Flags().StringSliceVar(&only, "parts", nil, lang.T("write only these `parts`: %s", strings.Join(partNames(), ", ")))
	return c
}

func partNames() (names []string) {
	for _, p := range document.Parts() {
		names = append(names, string(p))
	}
	return names
}

func reportParts(names []string) (parts []document.Part, err error) {
	for _, name := range names {
		part := document.Part(strings.TrimSpace(name))
		if !slices.Contains(document.Parts(), part) {
			return nil, usageError("--parts: a report has no part named %q; choose among %s", name, strings.Join(partNames(), ", "))
		}
		parts = append(parts, part)
	}
	return parts, nil
}
