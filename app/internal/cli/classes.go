package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/analysis/timing/classes"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

type classesReport struct {
	Classes *int       `json:"classes"`
	Edges   *int       `json:"edges"`
	Summary words.Text `json:"summary"`

	Bounded      verdict    `json:"bounded"`
	DeadlockFree verdict    `json:"deadlock_free"`
	QuasiLive    verdict    `json:"quasi_live"`
	TimeStops    words.Text `json:"time_stops,omitzero"`

	Schedule *classSchedule `json:"schedule,omitempty"`
	List     []listedClass  `json:"list,omitempty"`
}

// A classSchedule is a dated way to a class.
type classSchedule struct {
	To      int           `json:"to"`
	Firings []datedFiring `json:"firings"`
}

type datedFiring struct {
	Transition string     `json:"transition"`
	Date       words.Text `json:"date"` // exact
}

type listedClass struct {
	Marking     map[string]int64  `json:"marking"`
	Windows     map[string]string `json:"windows"`
	Differences []string          `json:"differences"`
	Edges       []classEdge       `json:"edges"`

	marking, domain words.Text
}

type classEdge struct {
	Transition string `json:"transition"`
	When       string `json:"when"`
	To         int    `json:"to"`
}

func classesCommand() *cobra.Command {
	var list, to uint
	var c *cobra.Command
	c = netCommand(lang.T("classes FILE"), lang.T("Build the state class graph of a net with time intervals"), func(ctx context.Context, j *job) error {
		g, err := classes.Build(ctx, j.net, j.budget)
		if err != nil {
			why := timing.Classes.Unknown(err)
			unknown := newVerdict(j.net, why)
			return j.emit(classesReport{Summary: why.Reason, Bounded: unknown, DeadlockFree: unknown, QuasiLive: unknown})
		}
		r := newClassesReport(j.net, g, list)
		targets := g.Deadlocks
		if c.Flags().Changed("to") {
			if to >= uint(g.Len()) {
				return usageError("--to: the classes found are numbered from 0 to %d", g.Len()-1)
			}
			targets = []int{int(to)}
		}
		if len(targets) > 0 {
			r.Schedule = newClassSchedule(ctx, j.net, g, targets[0])
		}
		return j.emit(r)
	})
	c.Flags().UintVar(&list, "list", 0, lang.T("show the first `N` classes with their windows and edges"))
	c.Flags().UintVar(&to, "to", 0, lang.T("date a firing sequence to class `N` (default the first deadlock)"))
	return c
}

func newClassesReport(n *flat.Net, g *classes.Graph, list uint) classesReport {
	r := classesReport{Summary: g.Summary, Bounded: newVerdict(n, g.Bounded), DeadlockFree: newVerdict(n, g.DeadlockFree), QuasiLive: newVerdict(n, g.QuasiLive)}
	if g.Stopped == nil {
		r.Classes, r.Edges = new(g.Len()), new(g.EdgeCount())
	}
	if g.Timeless != nil {
		r.TimeStops = g.Timeless.Reason
	}
	for i := range min(list, uint(g.Len())) {
		c := g.Class(int(i))
		listed := listedClass{tokenCounts(n, c.Marking), map[string]string{}, []string{}, []classEdge{}, timing.MarkingText(n, c.Marking), words.Text{}}
		var windows []words.Text
		for _, w := range c.Windows {
			name := n.Transitions[w.Transition].Name
			listed.Windows[name], windows = w.String(), append(windows, words.Say("%s in %s", name, w))
		}
		for _, d := range c.Differences {
			listed.Differences = append(listed.Differences, d.Formula(n))
		}
		for _, e := range c.Edges {
			listed.Edges = append(listed.Edges, classEdge{n.Transitions[e.Transition].Name, e.Window.String(), e.To})
		}
		listed.domain = words.Join(", ", append(windows, words.Names(listed.Differences...)...)...)
		r.List = append(r.List, listed)
	}
	return r
}

// newClassSchedule returns nil if time runs out first.
func newClassSchedule(ctx context.Context, n *flat.Net, g *classes.Graph, class int) *classSchedule {
	firings, err := g.Schedule(ctx, g.Path(class))
	if err != nil {
		return nil
	}
	s := &classSchedule{class, []datedFiring{}}
	for _, f := range firings {
		s.Firings = append(s.Firings, datedFiring{n.Transitions[f.Transition].Name, exactText(f.Date)})
	}
	return s
}

func (r classesReport) print(w io.Writer) {
	printLines(w, r.Summary)
	for i, v := range []verdict{r.Bounded, r.DeadlockFree, r.QuasiLive} {
		if v.Answer != analysis.Unknown.Phrase() || lang.Show(v.Reason) != lang.Show(r.Summary) {
			v.row(w, words.Say([]words.Phrase{"bounded", "deadlock-free", "quasi-live"}[i]))
		}
	}
	printLines(w, r.TimeStops)
	if r.Schedule != nil && len(r.Schedule.Firings) > 0 {
		lang.Fprintf(w, "\nThe way to class %d:\n", r.Schedule.To)
		for _, f := range r.Schedule.Firings {
			lang.Fprintf(w, "  at %s\t%s\n", f.Date, f.Transition)
		}
	}
	for i, c := range r.List {
		if lang.Fprintf(w, "\nClass %d: %s\n", i, c.marking); !c.domain.Empty() {
			lang.Fprintf(w, "  %s\n", c.domain)
		}
		for _, e := range c.Edges {
			fmt.Fprintf(w, "  %s\t%s\t-> %d\n", e.Transition, e.When, e.To)
		}
	}
}
