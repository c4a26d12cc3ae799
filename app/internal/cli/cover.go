package cli

import (
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/coverability"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func coverCommand() *cobra.Command {
	var tree bool
	c := netCommand(lang.T("cover FILE"), lang.T("Compute the minimal coverability set, with ω for unbounded places"), func(ctx context.Context, j *job) error {
		if tree {
			return coverTree(ctx, j)
		}
		return cover(ctx, j)
	})
	c.Flags().BoolVar(&tree, "tree", false, lang.T("print the Karp-Miller tree instead, with the reason for each node"))
	return c
}

// The most markings that cover lists for a person or of an incomplete set, and the
// most nodes of a tree.
const (
	coverListed    = 100
	coverTreeNodes = 10_000
)

// An omegaCount is a number of tokens, or "omega".
type omegaCount int64

func (k omegaCount) MarshalJSON() ([]byte, error) {
	if k == coverability.Omega {
		return []byte(`"omega"`), nil
	}
	return strconv.AppendInt(nil, int64(k), 10), nil
}

// An omegaMarking maps names to counts, and leaves zeros out.
type omegaMarking map[string]omegaCount

func newOmegaMarking(n *flat.Net, m coverability.Marking) omegaMarking {
	result := omegaMarking{}
	for p, k := range m {
		if k != 0 {
			result[n.Places[p].Name] = omegaCount(k)
		}
	}
	return result
}

type coverReport struct {
	MinimalSet   []omegaMarking         `json:"minimal_set"`
	Found        []omegaMarking         `json:"found,omitempty"` // some of an incomplete set
	Completeness verdict                `json:"completeness"`
	Bounded      verdict                `json:"bounded"`
	Bounds       map[string]*omegaCount `json:"bounds"`
	Dead         []string               `json:"dead_transitions"`
	Undecided    []string               `json:"undecided_transitions"`

	net *flat.Net
	set *coverability.Set
}

func cover(ctx context.Context, j *job) error {
	n := j.net.Underlying()
	set := coverability.MinimalSet(ctx, n, j.budget)
	r := coverReport{
		Completeness: newVerdict(n, set.Complete), Bounded: newVerdict(n, set.Bounded),
		Bounds: map[string]*omegaCount{}, net: n, set: set,
	}
	list, markings := &r.MinimalSet, set.Markings
	if set.Complete.Answer != analysis.Yes || !j.json {
		list, markings = &r.Found, markings[:min(len(markings), coverListed)]
	}
	for _, m := range markings {
		*list = append(*list, newOmegaMarking(n, m))
	}
	for p, bound := range set.Bounds {
		var known *omegaCount
		if bound.Least == bound.Most {
			known = new(omegaCount(bound.Most))
		}
		r.Bounds[n.Places[p].Name] = known
	}
	r.Dead, _ = n.NeverFiring(func(t int) bool { return set.Fires[t] == analysis.No })
	r.Undecided, _ = n.NeverFiring(func(t int) bool { return set.Fires[t] != analysis.Yes })
	r.Undecided = slices.DeleteFunc(r.Undecided, func(name string) bool { return slices.Contains(r.Dead, name) })
	return j.emit(r)
}

func (r coverReport) print(w io.Writer) {
	size := words.Count(len(r.set.Markings), "marking")
	if r.set.Complete.Answer == analysis.Yes {
		lang.Fprintf(w, "The minimal coverability set has %s:\n", size)
	} else {
		lang.Fprintf(w, "The minimal coverability set is unknown. %s\nFound %s:\n", r.set.Complete.Reason, size)
	}
	for _, m := range r.set.Markings[:len(r.Found)] {
		lang.Fprintf(w, "  %s\n", m.Text(r.net))
	}
	if rest := len(r.set.Markings) - len(r.Found); rest > 0 {
		lang.Fprintf(w, "  %s\n", words.Say("and %s more", words.Number(rest)))
	}
	r.Bounded.row(w, words.Say("bounded"))
	var unbounded []int
	for p, bound := range r.set.Bounds {
		if bound.Least == coverability.Omega {
			unbounded = append(unbounded, p)
		}
	}
	if unbounded != nil {
		lang.Fprintf(w, "Unbounded: %s.\n", words.List(r.net.PlaceNames(unbounded)))
	}
	if len(r.Dead) > 0 {
		lang.Fprintf(w, "Can never fire: %s.\n", words.List(r.Dead))
	}
}
