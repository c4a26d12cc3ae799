package window

import (
	"context"
	"time"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/layout"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// arrange lays out a page's net in the background. For a net that came without a
// layout that is no edit; otherwise it can be undone.
func (w *Window) arrange(p *page) {
	p.stopArranging()
	s, before, bare := p.sheet, p.sheet.Net(), p.sheet.Doc.Bare() && p.sheet.Path() == nil
	ctx, cancel := context.WithCancel(context.Background())
	p.arranging, p.slow = cancel, bare // the first drawing is only for the meantime
	w.sync()
	whileWanted := func(f func()) {
		w.do(func() {
			if ctx.Err() == nil {
				f()
				w.sync()
			}
		})
	}
	announce := time.AfterFunc(250*time.Millisecond, func() { whileWanted(func() { p.slow = true }) })
	go func() {
		after, err := desk.Guard(func() (*model.Net, error) { return layout.Arrange(ctx, before) })
		announce.Stop()
		whileWanted(func() {
			p.stopArranging()
			s.Editor.Settle() // a name being typed is an edit too
			switch {
			case err != nil:
				w.Refused(err)
				return
			case s.Net() != before:
				if !bare {
					w.Refused(words.Errorf("the net changed while it was being arranged, so it stays as it is"))
				}
				return
			case bare && s.Doc.Bare():
				s.Doc.Dress(after)
			default:
				s.Replace(lang.T("Arrange"), after)
			}
			s.Editor.Fit()
		})
	}()
}

func (p *page) stopArranging() {
	if p.arranging != nil {
		p.arranging()
	}
	p.arranging, p.slow = nil, false
}
