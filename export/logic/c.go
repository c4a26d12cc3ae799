package logic

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/jeton/jeton/model/flat"
)

// cWords are the keywords of C and C++, and the macros that compilers and the standard
// headers commonly define.
const cWords = `auto break case char const continue default do double else enum extern float for goto if inline int long
	register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
	alignas alignof and and_eq asm bitand bitor bool catch class compl concept const_cast consteval constexpr constinit
	decltype delete dynamic_cast explicit export false friend mutable namespace new noexcept not not_eq nullptr operator
	or or_eq private protected public reinterpret_cast requires static_assert static_cast template this thread_local
	throw true try typeid typename typeof using virtual wchar_t xor xor_eq
	linux unix i386 errno stdin stdout stderr NULL EOF BUFSIZ SEEK_SET SEEK_CUR SEEK_END L_tmpnam L_ctermid P_tmpdir unused`

// cLimit matches the macros of limits, of which there are too many to list.
var cLimit = regexp.MustCompile(`^(U?INT\w*|SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT|FILENAME|FOPEN|TMP)_(MAX|MIN|WIDTH)$`)

// A cProgram adds what C needs to look only at transitions next to marked places.
type cProgram struct {
	*program
	Macro                string // starts the names of macros
	Whole, Token, Ticker string // types: of arithmetic, of a place, of a timer
	Index                string // the type of a transition's number

	// Each transition is woken by one place that it needs, or is always awake.
	Sleepers [][]*rule // by place
	Starts   []int     // of each place's sleepers, if all are in one list; then its end
	Awake    []*rule
	Moves    [][]move // as Rules
	Acting   []acting
}

type move struct {
	Place string
	Delta int64
}

type acting struct {
	Rule    string
	Actions []action
}

type action struct {
	Variable string
	Value    *formula
}

// Type returns the C type of a variable.
func (*cProgram) Type(r *register) string { return cType(max(r.High, -r.Low)) }

// Words returns the length of a set of transitions, in 32-bit words.
func (p *cProgram) Words() int { return (len(p.Rules) + 31) / 32 }

func cType(most int64) string {
	bits := 8
	for ; most>>(bits-1) > 0; bits *= 2 {
	}
	return fmt.Sprintf("int%d_t", bits)
}

func (d *design) c99() error {
	if err := d.checkTimers(d.Clock); err != nil {
		return err
	}
	l := &language{
		not: "!", and: " && ", or: " || ", equal: "==", unequal: "!=", remainder: "%", yes: "true", no: "false",
		functions: extremes("smaller", "larger"), reserved: cWords, //lang:fixed keywords
	}
	s, macro := newScope(l), strings.ToUpper(identifier(d.Name))
	for _, name := range d.portNames() {
		if id := identifier(name); cLimit.MatchString(id) {
			s.take(id)
		}
	}
	for _, own := range []string{macro + "_CLOCK_HZ", macro + "_JETON_H", identifier(d.Name) + "_init", identifier(d.Name) + "_react"} {
		s.take(own)
	}
	p := &cProgram{program: d.newProgram(l, s, nil), Macro: macro, Whole: "int32_t", Ticker: "uint32_t"}
	p.Module = p.Base + "_state"
	p.bind(d, "c->marking[%s]", "c->values.%s", "c->fires[%s]")
	for i, input := range p.Inputs {
		p.step.inputs[i], p.step.previous[i] = flag("c->inputs."+input.ID), flag("c->previous."+input.ID)
	}
	for i, event := range p.Events {
		p.step.events[i] = flag("c->inputs." + event.ID)
	}
	for i, t := range p.Timers {
		if p.step.due[i] = flag("c->" + t.Left + " == 0"); t.Count > math.MaxInt32 {
			p.Ticker = "uint64_t"
		}
	}
	if p.solve(); p.Wide() {
		p.Whole = "int64_t"
	}
	l.widen, l.bit = "("+p.Whole+")%s", "("+p.Whole+")(%s)"
	p.Token = cType(2 * slices.Max(d.bounds)) // a step may give before it has taken
	p.Index = cType(int64(len(p.Rules)))
	p.arrange(d)
	p.Bench, d.Summary = d.record(trial{sparse: true}), p.summary("flag")
	return render(d, p.program, p, []string{"c.tmpl"}, page{"source", p.Base + ".c"}, page{"header", p.Base + ".h"},
		page{"example", p.Base + "_example.c"}, page{"bench", p.Base + "_test.c"}, page{"script", p.Base + "_c.sh"})
}

func (p *cProgram) arrange(d *design) {
	n := d.c.Net
	p.Sleepers = make([][]*rule, len(n.Places))
	for _, r := range p.Rules {
		transition := n.Transitions[r.Index]
		needs := slices.DeleteFunc(slices.Clone(transition.Tests), func(t flat.Test) bool { return t.Min == 0 })
		if len(needs) == 0 {
			p.Awake = append(p.Awake, r)
		} else { // a shared resource is marked more often than a place of its own
			own := slices.MinFunc(needs, func(a, b flat.Test) int { return len(n.Places[a.Place].Watchers) - len(n.Places[b.Place].Watchers) })
			p.Sleepers[own.Place] = append(p.Sleepers[own.Place], r)
		}
		var moves []move
		for _, effect := range transition.Effects {
			if p.step.possible(r.Index) {
				moves = append(moves, move{p.Places[effect.Place].ID, effect.Delta})
			}
		}
		p.Moves = append(p.Moves, moves)
		var actions []action
		for _, a := range d.c.Rules[r.Index].Actions {
			actions = append(actions, action{p.Variables[a.Variable].ID, p.step.term(a.Value)})
		}
		if actions != nil {
			p.Acting = append(p.Acting, acting{r.ID, actions})
		}
	}
	p.Starts = []int{0}
	for i, sleepers := range p.Sleepers {
		p.Starts = append(p.Starts, p.Starts[i]+len(sleepers))
	}
}
