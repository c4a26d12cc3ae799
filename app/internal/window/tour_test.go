package window_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/jeton/jeton/app/internal/glossary"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/app/internal/window/windowtest"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/samples"
)

var railNames = []words.Phrase{"Inspect", "Overview", "States", "Invariants", "Structure", "Reduce", "Timing", "Colors", "Logic"}

var tabCommands = []words.Phrase{
	"Reachability Graph", "Coverability Tree", "Matrices", "Macrograph", "Reduce as Far as Possible",
	"State Class Graph", "Graph of Stable Markings", "State Table",
}

// TestEveryPanelOnEverySampleFitsInFrench uses the language with the longer words.
func TestEveryPanelOnEverySampleFitsInFrench(t *testing.T) {
	if testing.Short() {
		t.Skip("it opens some hundreds of panels")
	}
	lang.Use(lang.French)
	t.Cleanup(func() { lang.Use(lang.English) })
	g := guide{User: windowtest.New(t), t: t, told: map[string]bool{}, own: map[string]bool{}}
	for english, french := range lang.Current().Phrases {
		g.own[french] = true
		if _, ok := g.own[english.String()]; !ok && len(english.String()) > 12 {
			g.own[english.String()] = false
		}
	}
	g.look("the start page")
	g.Run("New")
	g.visit("an empty net")
	for _, sample := range samples.All() {
		g.OpenSample(sample.Name)
		g.visit(sample.Name)
	}
}

type guide struct {
	*windowtest.User
	t    *testing.T
	told map[string]bool
	own  map[string]bool // Jeton's own phrases: true for the French, false for the English
}

func (g guide) once(text string) bool {
	before := g.told[text]
	g.told[text] = true
	return !before
}

func (g guide) visit(net string) {
	for _, name := range railNames {
		g.ShowPanel(name)
		g.explore(net + ", " + string(name))
	}
	for _, name := range tabCommands {
		g.openResult(net+", "+string(name), name)
	}
	g.Run("Simulate")
	g.look(net + ", played")
	g.Run("Close Tab")
	if g.Stage().Held() {
		g.Tap(lang.T("Don't Save"))
	}
}

// leastZoom is for the small picture of the net beside a graph; the graph itself is larger.
const leastZoom = 0.3

// openResult looks at the tab that a command opens, if it opens one for this net.
func (g guide) openResult(where string, command words.Phrase) {
	s := g.Sheet()
	g.Run(command)
	g.Until("the analyses", s.Idle)
	for _, v := range windowtest.Visible[*view.Viewport](g.User) {
		if places, _, _ := s.Net().Size(); places == 0 {
			break
		}
		g.Until("a picture in "+where, func() bool { return len(v.Scene().Shapes) > 0 })
		g.Settle()
		if v.Zoom() < leastZoom || !slices.ContainsFunc(v.Scene().Shapes, func(s scene.Shape) bool { return v.InView().Overlaps(s.Bounds) }) {
			g.t.Errorf("%s: a picture %v is blank or specks, at a zoom of %.2f", where, v.Size(), v.Zoom())
		}
	}
	g.look(where)
	if len(windowtest.Visible[*view.Editor](g.User)) == 0 {
		g.Run("Close Tab")
		g.ShowTab(s, nil)
	}
}

// explore unfolds the panel's sections, and turns to each of its pages.
func (g guide) explore(where string) {
	g.Until("the analyses", g.Sheet().Idle)
	for _, heading := range g.Bearing("next") {
		test.Tap(heading)
	}
	g.Until("the analyses", g.Sheet().Idle)
	g.look(where)
	g.define(where)
	for _, modes := range windowtest.Visible[*kit.Segments](g.User)[1:] { // the first is the toolbar's
		if !g.once(where + modes.Buttons[0].Text()) {
			continue
		}
		for _, b := range modes.Buttons[1:] {
			test.Tap(b)
			g.explore(where)
		}
	}
}

func (g guide) look(where string) {
	g.Settle()
	if least := g.Content().MinSize(); least.Width > 1280 || least.Height > 690 {
		g.t.Errorf("%s: the window needs %v", where, least)
	}
	type cuttable interface {
		fyne.CanvasObject
		Text() string
		Cut() bool
	}
	for _, o := range windowtest.Visible[cuttable](g.User) {
		_, button := o.(*kit.Button)
		switch french, own := g.own[o.Text()]; {
		case o.Cut() && (french || button || g.Sheet() == nil) && g.once(o.Text()):
			g.t.Errorf("%s: %q is cut short", where, o.Text())
		case own && !french && g.once(o.Text()):
			g.t.Errorf("%s: %q is in English", where, o.Text())
		}
	}
}

// define selects each verdict that has not been met yet, and looks for its definition.
func (g guide) define(where string) {
	for _, title := range slices.Sorted(maps.Keys(g.Bearing("yes", "no", "unknown"))) {
		card := g.Bearing("yes", "no", "unknown")[title]
		if card == nil || !g.once("verdict "+title) {
			continue
		}
		test.Tap(card)
		shown := g.Shown()
		if !strings.Contains(shown, "\n"+lang.T("Definition")+"\n") &&
			!slices.ContainsFunc(glossary.Terms(), func(term glossary.Term) bool { return strings.Contains(shown, lang.T(term.Meaning)) }) {
			g.t.Errorf("%s: %q has no definition", where, title)
		}
		g.look(where)
	}
}
