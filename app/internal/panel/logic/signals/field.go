package signals

import (
	"strings"
	"unicode"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/expr"
)

// A Subject says what a field edits.
type Subject struct {
	Label, Hint string
	// Words returns the names that may complete a word, or "rise(" and "fall(".
	Words func() []string
	// Apply accepts or refuses a text, after declaring some names in the same edit.
	Apply func(text string, declare Missing) error
	// Missing, which may be nil, returns the names that a refused text lacks.
	Missing func(text string) Missing
}

// A Field is like [kit.Field], but lists below it the names that could end the word
// being typed, and offers to declare those that the net lacks, which a second Enter
// accepts. Down and Up choose a name, and Enter then takes it.
type Field struct {
	*fyne.Container
	Entry *kit.Entry

	subject Subject
	value   string

	refused string // the text that the offer is for
	matches []string
	chosen  int // −1 for none
	chips   *fyne.Container
	problem *kit.Text
	declare *kit.Button
	offer   *fyne.Container
}

// NewField returns an empty field. Its Container goes into the panel.
func NewField(subject Subject) *Field {
	f := &Field{Entry: kit.NewEntry(subject.Hint), subject: subject, chosen: -1, chips: kit.Flow(4), problem: kit.Problem()}
	f.declare = kit.NewButton(kit.Outlined, "", "add", func() { f.submit(subject.Missing(f.Entry.Text)) })
	f.offer = kit.Flow(0, f.declare)
	f.offer.Hide()
	f.chips.Hide()
	f.Entry.OnChanged, f.Entry.OnKey = func(string) { f.suggest() }, f.key
	f.Entry.OnSubmitted = func(text string) {
		if f.list(nil); f.offer.Visible() && text == f.refused {
			f.declare.OnTap()
		} else {
			f.submit(nil)
		}
	}
	f.Entry.OnBlur = func() { f.submit(nil) } // if it is refused the names stay, as one may be under the pointer
	box := fyne.CanvasObject(f.Entry)
	if subject.Label != "" {
		box = kit.Labeled(subject.Label, f.Entry)
	}
	f.Container = kit.Column(3, box, f.chips, f.problem, f.offer)
	return f
}

// Set shows a value, unless that is the value already: the user may be typing.
func (f *Field) Set(value string) {
	if value != f.value {
		f.value = value
		f.revert()
	}
}

func (f *Field) revert() {
	f.Entry.SetText(f.value)
	f.list(nil)
	f.refuse(nil)
}

func (f *Field) submit(declare Missing) {
	text, old := f.Entry.Text, f.value
	var err error
	if text != old {
		f.value = text
		if err = f.subject.Apply(text, declare); err != nil {
			f.value = old
		}
	}
	if f.refuse(err); err == nil {
		f.list(nil)
	}
}

func (f *Field) refuse(err error) {
	var missing Missing
	if f.problem.ShowError(err); err != nil && f.subject.Missing != nil {
		missing = f.subject.Missing(f.Entry.Text)
	}
	f.refused, f.declare.Tip = f.Entry.Text, lang.T("Declare %s (Enter)", missing.text())
	f.declare.Set(lang.T("Declare %s", missing.text()), "add")
	kit.SetShown(f.offer, len(missing) > 0)
	kit.Relayout(f.offer)
}

// word returns the text in three parts, of which the second ends at the cursor.
func (f *Field) word() (before, word, after string) {
	runes := []rune(f.Entry.Text)
	end := min(f.Entry.CursorColumn, len(runes))
	start := end
	for start > 0 && (unicode.IsLetter(runes[start-1]) || unicode.IsDigit(runes[start-1]) || runes[start-1] == '_') {
		start--
	}
	return string(runes[:start]), string(runes[start:end]), string(runes[end:])
}

func (f *Field) suggest() {
	if _, word, _ := f.word(); word == "" {
		f.list(nil)
	} else {
		f.list(f.starting(word))
	}
}

func (f *Field) starting(word string) (matches []string) {
	const most = 12
	for _, name := range f.subject.Words() {
		if len(matches) < most && name != word && strings.HasPrefix(strings.ToLower(name), strings.ToLower(word)) {
			matches = append(matches, name)
		}
	}
	return matches
}

func (f *Field) list(matches []string) {
	f.matches, f.chosen = matches, -1
	f.showChips()
}

func (f *Field) showChips() {
	var chips []fyne.CanvasObject
	for i, name := range f.matches {
		b := kit.NewButton(kit.Chip, scene.Shorten(name, 24), "", func() { f.complete(name) })
		if b.Tone = scene.Accent; i == f.chosen {
			b.Set(b.Text(), "yes")
		}
		b.Tip, chips = lang.T("Click, or choose with ↓ and press Enter"), append(chips, b)
	}
	kit.Fill(f.chips, chips...)
	kit.SetShown(f.chips, chips != nil)
}

func (f *Field) complete(name string) {
	before, _, after := f.word()
	if name != "rise(" && name != "fall(" {
		name = expr.Quote(name)
	}
	f.Entry.SetText(before + name + after)
	f.Entry.CursorColumn = len([]rune(before + name))
	f.Entry.Refresh()
	f.list(nil)
	f.refuse(nil)
	if c := fyne.CurrentApp().Driver().CanvasForObject(f.Entry); c != nil {
		c.Focus(f.Entry)
	}
}

func (f *Field) key(ev *fyne.KeyEvent) (taken bool) {
	switch ev.Name {
	case fyne.KeyDown:
		if _, word, _ := f.word(); f.matches == nil {
			f.matches = f.starting(word)
		}
		f.chosen = min(f.chosen+1, len(f.matches)-1)
	case fyne.KeyUp:
		f.chosen = max(f.chosen-1, -1)
	case fyne.KeyReturn, fyne.KeyEnter:
		if f.chosen < 0 {
			return false
		}
		f.complete(f.matches[f.chosen])
	case fyne.KeyEscape:
		f.revert()
		return false
	default:
		return false
	}
	f.showChips()
	return true
}
