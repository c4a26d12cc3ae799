package panel

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
)

// A task is a [desk.Task] of any result.
type task interface {
	Status() desk.Status
	OnStatus(func())
	Start()
	Stop()
}

// StatusLine shows the progress of a task with a button to stop it, offers to go
// on after it was cut short, and says why it failed. Otherwise it shows what
// summary returns, and hides if that is empty.
func StatusLine(t task, summary func() string) fyne.CanvasObject {
	text, button := kit.Paragraph("", kit.Small), kit.NewButton(kit.Outlined, "", "", nil)
	line := kit.Row(8, kit.Stretch(text), button)
	update := func() {
		status, said, style := t.Status(), summary(), kit.Small
		slow := status.Running && status.Progress.Unit != ""
		switch {
		case slow:
			said = lang.Show(status.Progress.Text())
		case status.Running:
			said = lang.T("Working…")
		case errors.Is(status.Err, context.Canceled) || errors.Is(status.Err, context.DeadlineExceeded):
			said = lang.T("Stopped before there was a result.")
		case status.Err != nil:
			said, style = lang.Sentence(status.Err), style.In(scene.Bad)
		case status.Stale:
			said = lang.T("Out of date: the net has changed.")
		case status.Cut && said == "":
			said = lang.T("Stopped early.")
		}
		text.Set(said, style)
		if button.OnTap = t.Start; status.Running {
			button.OnTap = t.Stop
			button.Set(lang.T("Stop"), "")
		} else if status.Stale {
			button.Set(lang.T("Update"), "")
		} else {
			button.Set(lang.T("Go on"), "")
		}
		kit.SetShown(button, slow || !status.Running && (status.Cut || status.Stale))
		kit.SetShown(line, said != "")
		kit.Relayout(line)
	}
	t.OnStatus(update)
	update()
	return line
}
