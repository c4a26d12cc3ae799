package logic

import (
	"regexp"

	"github.com/jeton/jeton/model/words"
)

// stWords are the keywords, types and standard functions of IEC 61131-3, with the
// operators of Instruction List, which some systems reserve everywhere.
const stWords = `abs abstract acos action add and andn any array asin at atan atan2 bool by byte cal calc calcn case char
	class concat configuration constant continue cos ctd ctu ctud date date_and_time delete dint div do dt dword else
	elsif en end_action end_case end_class end_configuration end_for end_function end_function_block end_if
	end_interface end_method end_namespace end_program end_repeat end_resource end_step end_struct end_transition
	end_type end_var end_while eno eq exit exp expt extends f_edge f_trig false final find for from function
	function_block ge gt if implements initial_step insert int interface internal interval jmp jmpc jmpcn ld ldate ldn
	ldt le left len limit lint ln log lreal lt ltime ltod lword max method mid min mod move mul mux namespace ne
	non_retain not null of on or orn overlap override pointer priority private program protected public r r_edge r_trig
	read_only read_write real ref ref_to repeat replace resource ret retain retc retcn return right rol ror rs s sel shl
	shr sin single sint sqrt sr st step stn string struct sub super tan task then this time time_of_day to tod tof ton tp
	transition true trunc type udint uint ulint until using usint var var_access var_config var_external var_global
	var_in_out var_input var_output var_temp wchar while with word wstring xor xorn
	elapsed started first firing sampled pending span`

var stConversion = regexp.MustCompile(`(?i)^(l?real|u?[sdl]?int|bool|byte|[dl]?word|time|string|bcd)?_?to_(l?real|u?[sdl]?int|bool|byte|[dl]?word|time|string|bcd)$`)

// stClock counts the milliseconds of a TIME.
const stClock = 1000

type stProgram struct {
	*program
	Whole string // the one type of all numbers
}

func (d *design) structuredText() error {
	d.Clock = stClock
	if err := d.checkTimers(stClock); err != nil {
		return err
	}
	l := &language{
		not: "NOT ", and: " AND ", or: " OR ", equal: "=", unequal: "<>", remainder: "MOD", yes: "TRUE", no: "FALSE",
		functions: extremes("MIN", "MAX"), reserved: stWords, ignoreCase: true, asciiOnly: true, //lang:fixed keywords
	}
	s := newScope(l)
	for _, name := range append(d.portNames(), d.Name) {
		if id := identifier(name); stConversion.MatchString(id) {
			s.take(id)
		}
	}
	p := &stProgram{d.newProgram(l, s, nil), "DINT"}
	p.Module = s.fresh(d.Name)
	for i, t := range p.Timers {
		if p.step.due[i] = flag(t.Left + " = T#0ms"); number(t.Count).wide() {
			return &Refusal{Reason: words.Say("The timer of %s is longer than the 24 days of a TIME.", t.Name), Transitions: []int{d.c.Timers[i].Transition}}
		}
	}
	if p.solve(); p.Wide() {
		p.Whole = "LINT"
	}
	l.bit = "BOOL_TO_" + p.Whole + "(%s)"
	d.Summary = p.summary("flag")
	d.note("No real PLC has run Jeton's Structured Text: test it on yours.")
	return render(d, p.program, p, []string{"st.tmpl"}, page{"design", p.Base + ".st"})
}
