package timing

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis/timing/periodic"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
)

// A condition gives the share of time for which a typed condition holds in the long run.
type condition struct {
	exact   *exact
	task    *desk.Task[float64]
	content fyne.CanvasObject
	field   *kit.Field
	result  *kit.Text
	status  *fyne.Container
}

func newCondition(e *exact) *condition {
	c := &condition{exact: e, result: kit.Paragraph("", kit.Heading)}
	c.task = desk.NewTask[float64](e.sheet, nil, c.show)
	c.field = kit.NewField(lang.T("Condition"), "", func(text string) error {
		if strings.TrimSpace(text) != "" {
			if _, err := measure.ParseCondition(e.sheet.Flat(), text); err != nil {
				return err
			}
		}
		c.ask()
		return nil
	})
	c.status = kit.Column(4, c.result, statusLine(c.task))
	c.content = panel.Inset(c.field, c.status)
	return c
}

// ask works the probability out again. Its line is hidden while the answer that it
// rests on is out of date.
func (c *condition) ask() {
	a, text := c.exact.task.Result, c.field.Value()
	solved := a != nil && a.err == nil && a.classes == nil
	kit.SetShown(c.content, solved)
	asked := solved && c.exact.current() != nil && strings.TrimSpace(text) != ""
	kit.SetShown(c.status, asked)
	if c.result.Hide(); solved && len(a.net.Places) > 0 {
		c.field.Entry.SetPlaceHolder(expr.Quote(a.net.Places[0].Name) + " >= 2")
	}
	if !asked {
		c.task.Stop()
		return
	}
	c.task.SetWork(func(ctx context.Context, r desk.Run[float64]) (float64, error) {
		q, err := measure.ParseCondition(a.net, text)
		if err != nil {
			return 0, err
		}
		if a.steady != nil {
			means, err := a.steady.Means(ctx, []*flat.Quantity{q})
			if err != nil {
				return 0, err
			}
			return means[0], nil
		}
		regime, err := periodic.Run(ctx, a.net, []*flat.Quantity{q}, r.Budget)
		if err != nil {
			return 0, err
		}
		return regime.Means[0], nil
	})
}

func (c *condition) show() {
	c.result.SetText(lang.T("Its probability is %s.", number(c.task.Result, 6)))
	kit.SetShown(c.result, c.task.Fresh())
}
