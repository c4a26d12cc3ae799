package cli

import (
	"context"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func statesCommand() *cobra.Command {
	return netCommand(lang.T("states FILE"), lang.T("Count the reachable markings of a net"), countStates)
}

type statesReport struct {
	States     *string    `json:"states"`
	Edges      *string    `json:"edges"`
	MaxPlace   *big.Int   `json:"max_place"`
	MaxMarking *big.Int   `json:"max_marking"`
	StatesSeen string     `json:"states_seen"`
	Bounded    verdict    `json:"bounded"`
	Stopped    words.Text `json:"stopped,omitzero"`
	Caveat     words.Text `json:"caveat,omitzero"`

	counts *behavior.Counts
}

func countStates(ctx context.Context, j *job) error {
	return j.emit(newStatesReport(j.net, j.engine.Count(ctx, j.net, j.budget)))
}

func newStatesReport(n *flat.Net, c *behavior.Counts) statesReport {
	count := func(f behavior.Figure) *string {
		return [...]*string{behavior.Exact: new(f.Value.String()), behavior.Infinite: new("infinite")}[f.Kind]
	}
	number := func(f behavior.Figure) *big.Int {
		return [...]*big.Int{behavior.Exact: f.Value, behavior.Infinite: nil}[f.Kind]
	}
	r := statesReport{
		States: count(c.States), Edges: count(c.Edges), MaxPlace: number(c.MaxPlace), MaxMarking: number(c.MaxMarking),
		StatesSeen: c.States.Value.String(), Bounded: newVerdict(n, c.Bounded), Caveat: c.Caveat, counts: c,
	}
	if c.Stopped != nil {
		r.Stopped = words.Sentence(analysis.Stopped(c.Stopped))
	}
	return r
}

func (r statesReport) print(w io.Writer) {
	r.printCounts(w)
	if r.counts.States.Kind == behavior.Infinite {
		printLines(w, r.counts.Bounded.Reason)
	}
	printNotes(w, r.Stopped, r.Caveat)
}

func (r statesReport) printCounts(w io.Writer) {
	c := r.counts
	lang.Fprintf(w, "markings\t%s\nfirings\t%s\nmost in a place\t%s\nmost in a marking\t%s\n",
		c.States.Text(), c.Edges.Text(), c.MaxPlace.Text(), c.MaxMarking.Text())
}
