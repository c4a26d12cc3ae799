package cli

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

var invariantKeys = []string{"rank", "p_flows", "t_flows", "p_semiflows", "t_semiflows"}

type invariantsFlags struct {
	only, target string
	limit        int
	fire         bool
}

func invariantsCommand() *cobra.Command {
	var f invariantsFlags
	c := netCommand(lang.T("invariants FILE"), lang.T("List the rank, the flows and the minimal semiflows of a net"), f.run)
	c.Flags().StringVar(&f.only, "only", "", lang.T("compute one `KEY`: %s", strings.Join(invariantKeys, ", ")))
	c.Flags().IntVar(&f.limit, "limit", linear.DefaultLimit, lang.T("number of semiflows at which to give up on listing all"))
	c.Flags().BoolVar(&f.fire, "fire", false, lang.T("look for a firing sequence for each T-semiflow"))
	c.Flags().StringVar(&f.target, "target", "", lang.T("instead, test a `MARKING` such as 'p1 + 2*p2' with the state equation"))
	return c
}

// An invariantsReport has null for what was not asked for, or is not known.
type invariantsReport struct {
	Rank       *int     `json:"rank"`
	PSemiflows []vector `json:"p_semiflows"`
	TSemiflows []vector `json:"t_semiflows"`
	PFlows     []vector `json:"p_flows"`
	TFlows     []vector `json:"t_flows"`

	Bounds               map[string]*big.Int `json:"bounds"`
	UncoveredPlaces      []string            `json:"uncovered_places"`
	UncoveredTransitions []string            `json:"uncovered_transitions"`
	Fires                []verdict           `json:"fires,omitempty"` // one for each T-semiflow

	// CutShort gives the reason for each key whose value is partial or missing.
	CutShort map[string]words.Text `json:"cut_short"`

	sections map[string][]string // by key: a heading and its lines
}

func (f *invariantsFlags) run(ctx context.Context, j *job) error {
	keys, n := invariantKeys, j.net.Underlying()
	switch {
	case f.limit < 1:
		return usageError("%s must be at least 1", "--limit")
	case f.target != "" && (f.only != "" || f.fire):
		return usageError("--target goes with neither --only nor --fire")
	case f.target != "":
		return testTarget(ctx, j, n, f.target)
	case f.only != "" && !slices.Contains(keys, f.only):
		return usageError("--only takes one of %s, not %q", strings.Join(keys, ", "), f.only)
	case f.only != "":
		keys = []string{f.only}
	}
	r := &invariantsReport{CutShort: map[string]words.Text{}, sections: map[string][]string{}}
	for i, key := range keys {
		ctx, cancel := shareOfTime(ctx, min(len(keys)-i, 2))
		switch key {
		case "rank":
			r.rank(ctx, j, n)
		case "p_flows":
			r.PFlows = r.flows(ctx, j, n, linear.Places, key)
		case "t_flows":
			r.TFlows = r.flows(ctx, j, n, linear.Transitions, key)
		case "p_semiflows":
			r.placeSemiflows(ctx, j, n, f)
		case "t_semiflows":
			r.transitionSemiflows(ctx, j, n, f)
		}
		cancel()
	}
	return j.emit(r)
}

func (r *invariantsReport) stopped(key string, title words.Phrase, err error) {
	r.CutShort[key] = words.Sentence(analysis.Stopped(err))
	r.sections[key] = []string{lang.T("%s: unknown. %s", title, r.CutShort[key])}
}

func (r *invariantsReport) rank(ctx context.Context, j *job, n *flat.Net) {
	rank, err := linear.Rank(ctx, n, j.budget)
	if err != nil {
		r.stopped("rank", "Rank", err)
		return
	}
	r.Rank = &rank
	r.sections["rank"] = []string{lang.T("Rank %d, with %s and %s.", rank, words.Count(len(n.Places), "place"), words.Count(len(n.Transitions), "transition"))}
}

func (r *invariantsReport) flows(ctx context.Context, j *job, n *flat.Net, side linear.Side, key string) []vector {
	kind := [...]struct {
		noun        words.Noun
		title, none words.Phrase
	}{
		linear.Places:      {"P-flow", "P-flows", "The net has no P-flow."},
		linear.Transitions: {"T-flow", "T-flows", "The net has no T-flow."},
	}[side]
	flows, err := linear.Flows(ctx, n, side, j.budget)
	if err != nil {
		r.stopped(key, kind.title, err)
		return nil
	}
	if len(flows) == 0 {
		return r.list(n, side, key, lang.T(kind.none), flows)
	}
	return r.list(n, side, key, lang.T("A basis of %s.", words.Count(len(flows), kind.noun)), flows)
}

func (r *invariantsReport) list(n *flat.Net, side linear.Side, key, heading string, invariants []analysis.Vector) []vector {
	r.sections[key] = append([]string{heading}, listLines(len(invariants), func(i int) string { return side.Equation(n, invariants[i]) })...)
	vectors := make([]vector, len(invariants))
	for i, v := range invariants {
		vectors[i] = newVector(v, func(nodes []int) []string { return side.Names(n, nodes) })
	}
	return vectors
}

func (r *invariantsReport) family(n *flat.Net, side linear.Side, key string, f linear.Family) (semiflows []vector, uncovered []string) {
	semiflows = r.list(n, side, key, lang.Show(f.Summary), f.Semiflows)
	if !f.Complete {
		if r.CutShort[key] = f.Summary; len(semiflows) == 0 {
			semiflows = nil
		}
	}
	if f.Uncovered != nil {
		uncovered = side.Names(n, f.Uncovered)
	}
	return semiflows, uncovered
}

func (r *invariantsReport) placeSemiflows(ctx context.Context, j *job, n *flat.Net, flags *invariantsFlags) {
	f := linear.Semiflows(ctx, n, linear.Places, flags.limit, j.budget)
	r.PSemiflows, r.UncoveredPlaces = r.family(n, linear.Places, "p_semiflows", f)
	r.Bounds = map[string]*big.Int{}
	var bounds []string
	for p, bound := range f.Bounds(n) {
		if r.Bounds[n.Places[p].Name] = bound; bound != nil {
			bounds = append(bounds, fmt.Sprintf("M(%s) ≤ %s", n.Places[p].Name, bound))
		}
	}
	if len(bounds) > 0 {
		r.sections["bounds"] = append([]string{lang.T("The bounds that they give.")}, listLines(len(bounds), func(i int) string { return bounds[i] })...)
	}
}

func (r *invariantsReport) transitionSemiflows(ctx context.Context, j *job, n *flat.Net, flags *invariantsFlags) {
	const key = "t_semiflows"
	f := linear.Semiflows(ctx, n, linear.Transitions, flags.limit, j.budget)
	r.TSemiflows, r.UncoveredTransitions = r.family(n, linear.Transitions, key, f)
	if !flags.fire {
		return
	}
	if _, timed := ctx.Deadline(); !timed {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Minute)
		defer cancel()
	}
	for i, x := range f.Semiflows {
		v := linear.Realize(ctx, n, x, j.budget)
		if r.Fires = append(r.Fires, newVerdict(n, v)); i < shownAtMost {
			r.sections[key][1+i] += "\t" + lang.T(v.Answer.Phrase()) + "\t" + lang.Show(v.Reason)
		}
	}
}

func (r *invariantsReport) print(w io.Writer) {
	var blocks []string
	for _, key := range []string{"rank", "p_semiflows", "bounds", "t_semiflows", "p_flows", "t_flows"} {
		if lines := r.sections[key]; lines != nil {
			blocks = append(blocks, strings.Join(lines, "\n"))
		}
	}
	fmt.Fprintln(w, strings.Join(blocks, "\n\n"))
}
