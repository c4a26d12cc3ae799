package clock

import (
	"slices"
	"strconv"

	"github.com/jeton/jeton/app/internal/drawer"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

var verbs = [...]string{clocked.Fired: "fires", clocked.Started: "starts", clocked.Finished: "finishes", clocked.Released: "ready"}

func (p *player) nodeName(e clocked.Event) string {
	if e.Kind == clocked.Released {
		return p.net.Places[e.Node].Name
	}
	return p.net.Transitions[e.Node].Name
}

func (p *player) showTrace() {
	log, at := p.run.Log(), p.run.Events()
	trace := drawer.Trace{Length: at + len(p.ahead), Position: at, LoopFrom: at + len(p.ahead)}
	if p.dead {
		trace.Ending = "deadlock"
	}
	shown := traced{trace.Position, trace.Length, trace.Ending, p.lastEvent()}
	if p.traced != nil && *p.traced == shown {
		return
	}
	trace.Name = func(i int) string {
		var e clocked.Event
		switch {
		case i >= at:
			e = p.ahead[i-at]
		case at-i <= len(log):
			e = log[len(log)-(at-i)]
		default:
			return "…"
		}
		text := p.pace.date(e.Time) + ": " + scene.Shorten(p.nodeName(e), 20)
		if e.Kind != clocked.Fired {
			text += " " + verbs[e.Kind]
		}
		return text
	}
	p.traced = &shown
	p.strip.Set(trace)
}

// traced is enough to tell whether the strip must be made again.
type traced struct {
	position, length int
	ending           string
	last             clocked.Event
}

func (p *player) saveTrace() {
	p.pause()
	p.show()
	events, title := slices.Concat(p.run.Log(), p.ahead), lang.T("Save the trace")
	if len(events) > 0 && events[0].Number > 1 {
		title = lang.T("Save the trace from event %d on", events[0].Number)
	}
	var rows [][]string
	for _, e := range events {
		rows = append(rows, []string{
			strconv.Itoa(e.Number), strconv.FormatFloat(e.Time, 'f', -1, 64), p.nodeName(e), verbs[e.Kind], strconv.FormatInt(e.Count, 10),
		})
	}
	trace := table.Of([]words.Text{words.Say("event"), words.Say("time"), words.Say("node"), words.Say("action"), words.Say("count")}, rows)
	p.sheet.Export(title, p.sheet.Doc.Stem()+"-trace", []kit.FileType{{Name: "CSV", Extension: ".csv"}},
		func(string) ([]byte, error) { return []byte(trace.CSV()), nil })
}
