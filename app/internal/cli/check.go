package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/behavior"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func checkCommand() *cobra.Command {
	var required []string
	c := netCommand(lang.T("check FILE"), lang.T("Check a net for bounds, deadlocks, liveness and its saved queries"),
		func(ctx context.Context, j *job) error { return checkNet(ctx, j, required) })
	c.Flags().StringSliceVar(&required, "require", nil, lang.T("exit with status 3 unless these `properties` are shown to hold, as in live,safe,queries"))
	return c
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

	found  *behavior.Report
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

// A property is one of the standard verdicts, with its key in JSON and for --require.
type property struct {
	key  string
	name words.Phrase
	analysis.Verdict
}

func propertiesOf(r *behavior.Report) []property {
	return []property{
		{"bounded", "bounded", r.Bounded}, {"safe", "safe", r.Safe}, {"deadlock_free", "deadlock-free", r.DeadlockFree},
		{"quasi_live", "quasi-live", r.QuasiLive}, {"live", "live", r.Live}, {"conform", "conform", r.Conform},
		{"reversible", "reversible", r.Reversible}, {"home_state", "home state", r.HomeState}, {"persistent", "persistent", r.Persistent},
	}
}

func propertyKeys() (keys []string) {
	for _, p := range propertiesOf(&behavior.Report{}) {
		keys = append(keys, p.key)
	}
	return keys
}

func checkNet(ctx context.Context, j *job, required []string) error {
	keys := propertyKeys()
	for i, key := range required {
		required[i] = strings.ReplaceAll(strings.TrimSpace(key), "-", "_")
		_, ofController := (*controllerReport)(nil).holds(required[i])
		if required[i] != "queries" && !slices.Contains(keys, required[i]) && !ofController {
			return usageError("--require takes %s, queries and the likes of controller.settles, not %q", strings.Join(keys, ", "), key)
		}
	}
	controller := checkController(ctx, j)
	found := j.engine.Watch(ctx, j.net, j.budget, nil)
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
	for _, p := range propertiesOf(found) {
		if p.Answer != analysis.Yes && slices.Contains(required, p.key) {
			unmet = append(unmet, p.key)
		}
	}
	for _, q := range found.Queries {
		if q.Verdict.Answer != analysis.Yes && slices.Contains(required, "queries") {
			unmet = append(unmet, lang.Show(behavior.Title(q.Query)))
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
		statesReport: newStatesReport(n, &found.Counts), found: found, net: n, Bounds: map[string]json.RawMessage{},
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
	for _, p := range propertiesOf(r.found) {
		newVerdict(r.net, p.Verdict).row(w, words.Say(p.name))
	}
	fmt.Fprintln(w)
	r.printBounds(w)
	r.Conflicts.row(w, "conflicts", "/")
	r.Concurrent.row(w, "concurrent##pairs", "||")
	for i, q := range r.found.Queries {
		if i == 0 {
			fmt.Fprintln(w)
		}
		r.Queries[i].row(w, behavior.Title(q.Query))
	}
	if printNotes(w, r.Stopped, r.Caveat); r.Controller != nil {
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
		text := lang.T("bound %s", bound.Text())
		if bound.Kind == behavior.Infinite {
			text = lang.T("unbounded##places")
		}
		add(text, r.net.Places[p].Name)
	}
	for _, name := range r.pruned {
		add(lang.T("bound %s", "0"), name)
	}
	for _, text := range bounds[:min(len(bounds), mostRows)] {
		fmt.Fprintf(w, "%s\t%s\n", text, lang.Show(words.List(places[text])))
	}
	if len(bounds) > mostRows {
		lang.Fprintf(w, "other bounds\tsee --json\n")
	}
}

func (l pairList) row(w io.Writer, title words.Phrase, sign string) {
	names := make([]string, len(l.Pairs))
	for i, pair := range l.Pairs {
		names[i] = strings.Join(pair.Transitions, " "+sign+" ")
	}
	text := words.List(names)
	if text.Empty() {
		text = words.Say("none##pair")
	}
	if !l.Complete {
		text = words.Say("%s (there may be others)", text)
	}
	lang.Fprintf(w, "%s\t%s\n", title, text)
}
