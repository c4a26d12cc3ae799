package cli

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/consistency"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/analysis/structure/shape"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func structureCommand() *cobra.Command {
	return netCommand(lang.T("structure FILE"), lang.T("Report the subclasses, structural properties, siphons, traps and parts of a net"), structure)
}

type structureReport struct {
	Classes       []string           `json:"classes"` // those that the net is in
	ClassVerdicts map[string]verdict `json:"class_verdicts"`
	Sound         *verdict           `json:"sound"` // null unless it is a workflow net

	SourcePlaces      []string            `json:"source_places"`
	SinkPlaces        []string            `json:"sink_places"`
	SourceTransitions []string            `json:"source_transitions"`
	SinkTransitions   []string            `json:"sink_transitions"`
	Conflicts         map[string][]string `json:"conflicts"` // by place

	Consistent            verdict         `json:"consistent"`
	ConsistentTransitions []string        `json:"consistent_transitions"`
	Conservative          verdict         `json:"conservative"`
	StructurallyBounded   verdict         `json:"structurally_bounded"`
	Repetitive            verdict         `json:"repetitive"`
	Bounded               verdict         `json:"bounded"`
	Safe                  verdict         `json:"safe"`
	Weighting             weightingReport `json:"weighting"`

	Siphons      [][]string `json:"siphons"`
	Traps        [][]string `json:"traps"`
	SiphonTrap   verdict    `json:"siphon_trap"`
	DeadlockFree verdict    `json:"deadlock_free"`
	Live         verdict    `json:"live"`

	StateSubgraphs [][]string     `json:"state_subgraphs"`
	Macroplaces    [][]string     `json:"macroplaces"`
	MachineCover   verdict        `json:"machine_cover"`
	Machines       []stateMachine `json:"machines"`

	// CutShort gives the reason for each list that is partial or missing.
	CutShort map[string]words.Text `json:"cut_short"`

	classes []shape.Class
	rivals  []string
}

type weightingReport struct {
	verdict
	Least       bool             `json:"least"`
	Marked      *big.Int         `json:"marked"`
	Total       *big.Int         `json:"total"`
	Complements map[string]int64 `json:"complements"` // the bound for each place that needs one
	Effect      words.Text       `json:"effect,omitzero"`
}

type stateMachine struct {
	Places []string `json:"places"`
	Idle   bool     `json:"idle"` // whether it needs an idle place
}

// A structureRun fills a report in, one step for each subject.
type structureRun struct {
	structureReport
	net    *flat.Net
	budget analysis.Budget
}

func structure(ctx context.Context, j *job) error {
	r := &structureRun{net: j.net.Underlying(), budget: j.budget}
	r.CutShort = map[string]words.Text{}
	r.classify()
	steps := []func(context.Context){r.consistency, r.conservation, r.growth, r.weigh, r.siphons, r.traps, r.siphonTrap, r.soundness, r.decompose}
	for i, step := range steps {
		ctx, cancel := shareOfTime(ctx, min(len(steps)-i, 3))
		step(ctx)
		cancel()
	}
	return j.emit(r.structureReport)
}

func (r *structureRun) classify() {
	n := r.net
	r.classes, r.Classes, r.ClassVerdicts = shape.Classes(n), []string{}, map[string]verdict{}
	for _, class := range r.classes {
		if r.ClassVerdicts[class.Key] = newVerdict(n, class.Verdict); class.Answer == analysis.Yes {
			r.Classes = append(r.Classes, class.Key)
		}
	}
	ends := shape.EndsOf(n)
	r.SourcePlaces, r.SinkPlaces = n.PlaceNames(ends.SourcePlaces), n.PlaceNames(ends.SinkPlaces)
	r.SourceTransitions, r.SinkTransitions = n.TransitionNames(ends.SourceTransitions), n.TransitionNames(ends.SinkTransitions)
	r.Conflicts = map[string][]string{}
	for _, c := range shape.Conflicts(n) {
		place, transitions := n.Places[c.Place].Name, n.TransitionNames(c.Transitions)
		r.Conflicts[place], r.rivals = transitions, append(r.rivals, lang.T("%s over %s", words.List(transitions), place))
	}
}

func (r *structureRun) consistency(ctx context.Context) {
	result := consistency.Check(ctx, r.net, r.budget)
	if r.Consistent = newVerdict(r.net, result.Verdict); result.Answer == analysis.Unknown {
		r.CutShort["consistent_transitions"] = result.Reason
		return
	}
	r.ConsistentTransitions = r.net.TransitionNames(result.Inside)
}

func (r *structureRun) conservation(ctx context.Context) {
	r.Conservative = newVerdict(r.net, linear.Conservative(ctx, r.net, r.budget))
}

func (r *structureRun) growth(ctx context.Context) {
	g := linear.CheckGrowth(ctx, r.net, r.budget)
	r.StructurallyBounded, r.Repetitive = newVerdict(r.net, g.StructurallyBounded), newVerdict(r.net, g.Repetitive)
}

func (r *structureRun) weigh(ctx context.Context) {
	bounds := linear.StructuralBounds(ctx, r.net, r.budget)
	r.Bounded, r.Safe = newVerdict(r.net, bounds.Bounded), newVerdict(r.net, bounds.Safe)
	w := linear.Weigh(ctx, r.net, bounds.Max, r.budget)
	r.Weighting = weightingReport{newVerdict(r.net, w.Verdict), w.Least, w.Marked, w.Total, map[string]int64{}, w.Effect}
	for _, c := range w.Complements {
		r.Weighting.Complements[r.net.Places[c.Place].Name] = c.Bound
	}
}

func (r *structureRun) siphons(ctx context.Context) {
	sets, err := shape.Siphons(ctx, r.net, r.budget)
	r.Siphons = r.placeSets("siphons", sets, err)
}

func (r *structureRun) traps(ctx context.Context) {
	sets, err := shape.Traps(ctx, r.net, r.budget)
	r.Traps = r.placeSets("traps", sets, err)
}

// placeSets returns nil if err ended the search before it found any.
func (r *structureRun) placeSets(key string, sets []shape.PlaceSet, err error) [][]string {
	if err != nil {
		if r.CutShort[key] = words.Sentence(analysis.Stopped(err)); len(sets) == 0 {
			return nil
		}
	}
	names := make([][]string, len(sets))
	for i, set := range sets {
		names[i] = r.net.PlaceNames(set)
	}
	return names
}

func (r *structureRun) siphonTrap(ctx context.Context) {
	v := shape.SiphonTrap(ctx, r.net, r.budget)
	r.SiphonTrap, r.DeadlockFree, r.Live = newVerdict(r.net, v.Property), newVerdict(r.net, v.DeadlockFree), newVerdict(r.net, v.Live)
}

func (r *structureRun) soundness(ctx context.Context) {
	if r.ClassVerdicts["workflow"].Answer == analysis.Yes.Phrase() {
		r.Sound = new(newVerdict(r.net, shape.Soundness(ctx, r.net, r.budget)))
	}
}

func (r *structureRun) decompose(ctx context.Context) {
	r.Machines = []stateMachine{}
	d, err := shape.Decompose(ctx, r.net)
	if err != nil {
		reason := words.Sentence(analysis.Stopped(err))
		r.CutShort["state_subgraphs"], r.CutShort["macroplaces"] = reason, reason
		r.MachineCover = newVerdict(r.net, analysis.Verdict{Method: "decomposition", Reason: reason})
		return
	}
	places := func(parts []shape.Part) [][]string {
		names := make([][]string, len(parts))
		for i, part := range parts {
			names[i] = r.net.PlaceNames(part.Places)
		}
		return names
	}
	r.StateSubgraphs, r.Macroplaces = places(d.Subgraphs), places(d.Macroplaces)
	cover := d.Cover(ctx, r.budget)
	r.MachineCover = newVerdict(r.net, cover.Verdict)
	for _, m := range cover.Machines {
		r.Machines = append(r.Machines, stateMachine{r.net.PlaceNames(m.Places), m.HasIdle})
	}
}

func (r structureReport) print(w io.Writer) {
	for _, class := range r.classes {
		r.ClassVerdicts[class.Key].row(w, words.Plain(strings.ToLower(lang.T(class.Name))))
	}
	if r.Sound != nil {
		r.Sound.row(w, words.Say("sound"))
	}
	fmt.Fprintln(w)
	r.Consistent.row(w, words.Say("consistent"))
	r.Conservative.row(w, words.Say("conservative"))
	r.StructurallyBounded.row(w, words.Say("structurally bounded"))
	r.Repetitive.row(w, words.Say("repetitive"))
	r.Bounded.row(w, words.Say("bounded"))
	r.Safe.row(w, words.Say("safe"))
	weighting := r.Weighting.verdict
	weighting.Reason = words.Join(" ", weighting.Reason, r.Weighting.Effect)
	weighting.row(w, words.Say("weighting"))
	r.SiphonTrap.row(w, words.Say("siphon-trap property"))
	r.DeadlockFree.row(w, words.Say("deadlock-free"))
	r.Live.row(w, words.Say("live"))
	r.MachineCover.row(w, words.Say("state machine cover"))
	fmt.Fprintln(w)

	names := func(title words.Phrase, list []string) {
		if len(list) > 0 {
			fmt.Fprintln(w, lang.T(title, words.List(list))+".")
		}
	}
	names("Source places: %s", r.SourcePlaces)
	names("Sink places: %s", r.SinkPlaces)
	names("Source transitions: %s", r.SourceTransitions)
	names("Sink transitions: %s", r.SinkTransitions)
	if r.Consistent.Answer == analysis.No.Phrase() {
		names("Outside the consistent subnet: %s", r.Consistent.Transitions)
	}
	list := func(noun words.Noun, key string, count int, line func(int) string) {
		heading := lang.Show(words.Sentence(words.Count(count, noun)))
		if why, cut := r.CutShort[key]; cut {
			heading = lang.T("%s found, and there may be more. %s", words.Count(count, noun), why)
		}
		fmt.Fprintln(w, strings.Join(append([]string{heading}, listLines(count, line)...), "\n"))
	}
	sets := func(noun words.Noun, key string, sets [][]string) {
		list(noun, key, len(sets), func(i int) string { return strings.Join(sets[i], ", ") })
	}
	list("structural conflict", "", len(r.rivals), func(i int) string { return r.rivals[i] })
	sets("minimal siphon", "siphons", r.Siphons)
	sets("minimal trap", "traps", r.Traps)
	sets("state subgraph", "state_subgraphs", r.StateSubgraphs)
	sets("macroplace", "macroplaces", r.Macroplaces)
	if len(r.Machines) > 0 {
		list("state machine", "", len(r.Machines), func(i int) string {
			if r.Machines[i].Idle {
				return lang.T("%s, and an idle place", strings.Join(r.Machines[i].Places, ", "))
			}
			return strings.Join(r.Machines[i].Places, ", ")
		})
	}
}
