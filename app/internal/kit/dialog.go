package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/jeton/jeton/app/internal/lang"
)

// A Dialog holds the window until it is answered. Escape closes it.
type Dialog struct {
	stage *Stage
	popUp *widget.PopUp
}

// An Answer is a button of a dialog. The dialog closes before Then runs, which may be nil.
type Answer struct {
	Text string
	Then func()
}

// Dialog shows content of some width under a title.
func (s *Stage) Dialog(title string, width float32, content fyne.CanvasObject) *Dialog {
	s.set(&s.tip, nil)
	body := Sized(width, 0, Pad(16, 14, Column(12, Paragraph(title, Title), content)))
	body.Resize(fyne.NewSize(width, heightFor(body, width)))
	d := &Dialog{s, widget.NewModalPopUp(body, s.canvas())}
	s.dialogs = append(s.dialogs, d)
	d.popUp.Show()
	return d
}

// Ask shows a message with a button for each answer. The last is the default.
func (s *Stage) Ask(title, message string, answers ...Answer) {
	var d *Dialog
	var last *Button
	buttons := Row(8, Stretch())
	for i, a := range answers {
		look := Outlined
		if i == len(answers)-1 {
			look = Primary
		}
		last = NewButton(look, a.Text, "", func() {
			if d.Close(); a.Then != nil {
				a.Then()
			}
		})
		buttons.Add(last)
	}
	d = s.Dialog(title, max(460, minWidth(buttons)+32), Column(16, Paragraph(message, Body), buttons))
	d.Focus(last)
}

// Page shows content to be read, which scrolls if the window is too low for it. The
// keyboard goes to first, or if that is nil to the button that closes it.
func (s *Stage) Page(title string, width float32, head, content fyne.CanvasObject, first fyne.Focusable) {
	const around = 130 // the title, the button and the margins
	var d *Dialog
	done := NewButton(Primary, lang.T("Close"), "", func() { d.Close() })
	width = min(width, s.Size().Width-24)
	height := min(heightFor(content, width-44), s.Size().Height-around-heightFor(head, width))
	d = s.Dialog(title, width, Column(8, head, Sized(0, height, Page(TopRow(0, Stretch(content), Pad(6, 0)))), Row(0, Stretch(), done)))
	if first == nil {
		first = done
	}
	d.Focus(first)
}

// Prompt asks for one line of text, and stays open while accept refuses it.
func (s *Stage) Prompt(title, message, action string, accept func(string) error) {
	var d *Dialog
	entry, problem := NewEntry(""), Problem()
	submit := func() {
		err := accept(entry.Text)
		if problem.ShowError(err); err == nil {
			d.Close()
		}
	}
	entry.OnSubmitted = func(string) { submit() }
	buttons := Row(8, Stretch(), NewButton(Outlined, lang.T("Cancel"), "", func() { d.Close() }), NewButton(Primary, action, "", submit))
	d = s.Dialog(title, 460, Column(10, Paragraph(message, Small), entry, problem, buttons))
	d.Focus(entry)
}

// Focus gives the keyboard to a part of the dialog.
func (d *Dialog) Focus(target fyne.Focusable) { d.popUp.Canvas.Focus(target) }

// turnPage lets the keys that a button has no use for scroll the dialog's content.
func (d *Dialog) turnPage(key fyne.KeyName) {
	for o := range visible(d.popUp) {
		if s, ok := o.(*container.Scroll); ok {
			ScrollBy(s.Content, key)
			return
		}
	}
}

// Close takes the dialog away.
func (d *Dialog) Close() {
	d.stage.dialogs = slices.DeleteFunc(d.stage.dialogs, func(other *Dialog) bool { return other == d })
	Dismiss(d.popUp)
}

// Dismiss hides a pop-up. A text box in it first loses the keyboard, or its cursor would
// go on blinking unseen, and keep the window drawing.
func Dismiss(popUp *widget.PopUp) {
	if popUp.Canvas.Overlays().Top() == popUp {
		popUp.Canvas.Unfocus()
	}
	popUp.Hide()
}

// Held reports whether a dialog is open.
func (s *Stage) Held() bool { return len(s.dialogs) > 0 }

// Escape closes the topmost dialog, or else gives the keyboard back to the canvas.
func (s *Stage) Escape() {
	if s.Held() {
		s.dialogs[len(s.dialogs)-1].Close()
	} else {
		s.canvas().Unfocus()
	}
}

func escape(o fyne.CanvasObject) {
	if s := stageOf(o); s != nil {
		s.Escape()
	}
}
