package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func behaviorCommands() []*cobra.Command {
	var required []string
	check := netCommand(lang.T("check FILE"), lang.T("Check a net for bounds, deadlocks, liveness and its saved queries"),
		func(ctx context.Context, j *job) error { return checkNet(ctx, j, required) })
	check.Flags().StringSliceVar(&required, "require", nil, lang.T("exit with status 3 unless these `properties` are shown to hold, as in live,safe,queries"))
	return []*cobra.Command{
		netCommand(lang.T("states FILE"), lang.T("Count the reachable markings of a net"), countStates), check, queryCommand(),
	}
}

func (j *job) explorer() behavior.Engine {
	return map[string]behavior.Engine{"auto": behavior.Auto, "explicit": behavior.Explicit, "symbolic": behavior.Symbolic}[j.engine]
}

type statesReport struct {
	States     *string  `json:"states"`
	Edges      *string  `json:"edges"`
	MaxPlace   *big.Int `json:"max_place"`
	MaxMarking *big.Int `json:"max_marking"`
	StatesSeen string   `json:"states_seen"`
	Bounded    verdict  `json:"bounded"`
	Stopped    string   `json:"stopped,omitempty"`
	Caveat     string   `json:"caveat,omitempty"`

	counts *behavior.Counts
}

func countStates(ctx context.Context, j *job) error {
	return j.emit(newStatesReport(j.net, j.explorer().Count(ctx, j.net, j.budget)))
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
		r.Stopped = lang.T("%s.", analysis.Stopped(c.Stopped))
	}
	return r
}

func (r statesReport) print(w io.Writer) {
	r.printCounts(w)
	if r.counts.States.Kind == behavior.Infinite {
		fmt.Fprintln(w, r.Bounded.Reason)
	}
	r.printNotes(w)
}

func (r statesReport) printCounts(w io.Writer) {
	c := r.counts
	lang.Fprintf(w, "markings\t%s\nfirings\t%s\nmost in a place\t%s\nmost in a marking\t%s\n", c.States, c.Edges, c.MaxPlace, c.MaxMarking)
}

func (r statesReport) printNotes(w io.Writer) {
	for _, note := range []string{r.Stopped, r.Caveat} {
		if note != "" {
			fmt.Fprintln(w, lang.T("Note:"), note)
		}
	}
}

type checkReport struct {
	statesReport
	Bounds map[string]json.RawMessage `json:"bounds"`

	Safe         verdict `json:"safe"`
	DeadlockFree verdict `json:"deadlock_free"`
	QuasiLive    verdict `json:"quasi_live"`
	Live         verdict `json:"live"`
	Conform      verdict `json:"conform"`
	Reversible   verdict `json:"reversible"`
	HomeState    verdict `json:"home_state"`
	Persistent   verdict `json:"persistent"`

	Transitions map[string]transitionVerdicts `json:"transitions"`
	Families    map[string]transitionVerdicts `json:"colored_transitions,omitempty"`
	Conflicts   pairList                      `json:"conflicts"`
	Concurrent  pairList                      `json:"concurrent"`
	Queries     []queryReport                 `json:"queries"`
	Controller  *controllerReport             `json:"controller,omitempty"`

	net    *flat.Net
	pruned []string // drawn places that net lacks
}

type transitionVerdicts struct {
	QuasiLive verdict `json:"quasi_live"`
	Live      verdict `json:"live"`
}

type pairList struct {
	Complete bool             `json:"complete"`
	Pairs    []transitionPair `json:"pairs"`
}

type transitionPair struct {
	Transitions []string `json:"transitions"`
	Witness     []string `json:"witness"`
}

// properties are the keys of the verdicts of check, in the order of [checkReport.verdicts].
var properties = []string{"bounded", "safe", "deadlock_free", "quasi_live", "live", "conform", "reversible", "home_state", "persistent"}

func (r checkReport) verdicts() []verdict {
	return []verdict{r.Bounded, r.Safe, r.DeadlockFree, r.QuasiLive, r.Live, r.Conform, r.Reversible, r.HomeState, r.Persistent}
}

func checkNet(ctx context.Context, j *job, required []string) error {
	for i, key := range required {
		required[i] = strings.ReplaceAll(strings.TrimSpace(key), "-", "_")
		_, ofController := (*controllerReport)(nil).holds(required[i])
		if required[i] != "queries" && !slices.Contains(properties, required[i]) && !ofController {
			return usageError("--require takes %s, queries and the likes of controller.settles, not %q", strings.Join(properties, ", "), key)
		}
	}
	controller := checkController(ctx, j)
	found := j.explorer().Watch(ctx, j.net, j.budget, nil)
	r := newCheckReport(j.net, found, j.json)
	r.Controller, r.pruned = controller, j.prunedPlaces()
	for name, places := range j.unfoldedPlaces() {
		if len(places) == 0 {
			r.Bounds[name] = json.RawMessage("0")
			continue
		}
		r.Bounds[name] = r.Bounds[j.net.Places[slices.MaxFunc(places, func(a, b int) int { return compareBounds(found.Bounds[a], found.Bounds[b]) })].Name]
	}
	if err := j.emit(r); err != nil {
		return err
	}
	var unmet []string
	for i, v := range r.verdicts() {
		if v.Answer != "yes" && slices.Contains(required, properties[i]) {
			unmet = append(unmet, properties[i])
		}
	}
	for _, q := range r.Queries {
		if q.Answer != "yes" && slices.Contains(required, "queries") {
			unmet = append(unmet, q.title())
		}
	}
	for _, key := range required {
		if holds, known := controller.holds(key); known && !holds {
			unmet = append(unmet, key)
		}
	}
	return j.unmet(unmet)
}

// compareBounds puts a bound that is not known above any number, and ω above that.
func compareBounds(a, b behavior.Figure) int {
	rank := map[behavior.Kind]int{behavior.AtLeast: 1, behavior.Infinite: 2}
	return cmp.Or(cmp.Compare(rank[a.Kind], rank[b.Kind]), a.Value.Cmp(b.Value))
}

// unmet fails if some required properties were not shown to hold.
func (j *job) unmet(names []string) error {
	if len(names) == 0 {
		return nil
	}
	return failure{statusUnmet, words.Errorf("%s: not shown to hold: %s", j.path, strings.Join(names, ", "))}
}

// newCheckReport leaves out, unless detailed, the witnesses that only JSON shows.
func newCheckReport(n *flat.Net, found *behavior.Report, detailed bool) checkReport {
	named := func(v analysis.Verdict) verdict { return newVerdict(n, v) }
	pairs := func(found behavior.Pairs) pairList {
		list := pairList{found.Complete, make([]transitionPair, len(found.List))}
		for i, pair := range found.List {
			if list.Pairs[i].Transitions = n.TransitionNames([]int{pair.A, pair.B}); detailed {
				list.Pairs[i].Witness = n.TransitionNames(pair.Witness)
			}
		}
		return list
	}
	r := checkReport{
		statesReport: newStatesReport(n, &found.Counts), net: n, Bounds: map[string]json.RawMessage{},
		Safe: named(found.Safe), DeadlockFree: named(found.DeadlockFree), QuasiLive: named(found.QuasiLive),
		Live: named(found.Live), Conform: named(found.Conform), Reversible: named(found.Reversible),
		HomeState: named(found.HomeState), Persistent: named(found.Persistent),
		Transitions: map[string]transitionVerdicts{}, Conflicts: pairs(found.Conflicts), Concurrent: pairs(found.Concurrent),
		Families: map[string]transitionVerdicts{}, Queries: []queryReport{},
	}
	for p, bound := range found.Bounds {
		text := [...]string{behavior.AtLeast: "null", behavior.Exact: bound.Value.String(), behavior.Infinite: `"omega"`}[bound.Kind]
		r.Bounds[n.Places[p].Name] = json.RawMessage(text)
	}
	for t, tr := range found.Transitions {
		if detailed {
			r.Transitions[n.Transitions[t].Name] = transitionVerdicts{named(tr.QuasiLive), named(tr.Live)}
		}
	}
	for i, family := range found.Families {
		r.Families[n.Families[i].Name] = transitionVerdicts{named(family.QuasiLive), named(family.Live)}
	}
	for _, q := range found.Queries {
		r.Queries = append(r.Queries, queryReport{Label: q.Query.Label, Formula: q.Query.Formula.String(), verdict: named(q.Verdict)})
	}
	return r
}

func (r checkReport) print(w io.Writer) {
	r.printCounts(w)
	fmt.Fprintln(w)
	for i, v := range r.verdicts() {
		v.row(w, strings.NewReplacer("_free", "-free", "quasi_", "quasi-", "_", " ").Replace(properties[i]))
	}
	fmt.Fprintln(w)
	r.printBounds(w)
	r.Conflicts.row(w, "conflicts", "/")
	r.Concurrent.row(w, "concurrent", "||")
	for i, q := range r.Queries {
		if i == 0 {
			fmt.Fprintln(w)
		}
		q.row(w, q.title())
	}
	if r.printNotes(w); r.Controller != nil {
		r.Controller.print(w)
	}
}

// printBounds groups the places by their bound.
func (r checkReport) printBounds(w io.Writer) {
	const mostRows = 12
	var bounds []string
	places := map[string][]string{}
	add := func(text, name string) {
		if places[text] == nil {
			bounds = append(bounds, text)
		}
		places[text] = append(places[text], name)
	}
	for p, bound := range r.counts.Bounds {
		text := lang.T("bound %s", bound.String())
		if bound.Kind == behavior.Infinite {
			text = "unbounded"
		}
		add(text, r.net.Places[p].Name)
	}
	for _, name := range r.pruned {
		add("bound 0", name)
	}
	for _, text := range bounds[:min(len(bounds), mostRows)] {
		fmt.Fprintf(w, "%s\t%s\n", text, lang.Show(words.List(places[text])))
	}
	if len(bounds) > mostRows {
		lang.Fprintf(w, "other bounds\tsee --json\n")
	}
}

func (l pairList) row(w io.Writer, title, sign string) {
	names := make([]string, len(l.Pairs))
	for i, pair := range l.Pairs {
		names[i] = strings.Join(pair.Transitions, " "+sign+" ")
	}
	text := lang.Show(words.List(names))
	if text == "" {
		text = "none"
	}
	if !l.Complete {
		text += lang.T(" (there may be others)")
	}
	fmt.Fprintf(w, "%s\t%s\n", title, text)
}
