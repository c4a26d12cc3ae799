package logic

import "github.com/jeton/jeton/model/words"

//lang:fixed keywords
var vhdlLanguage = language{
	not: "not ", and: " and ", or: " or ", equal: "=", unequal: "/=", remainder: "mod", yes: "true", no: "false",
	functions: extremes("smaller", "larger"), bit: "one_if(%s)", ignoreCase: true, asciiOnly: true,
	reserved: `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body
		buffer bus case component configuration constant context cover default disconnect downto else elsif end entity exit
		fairness file for force function generate generic group guarded if impure in inertial inherit inout is label library
		linkage literal loop map mod nand new next nor not null of on open or others out package parameter port postponed
		private procedure process property protected pure range record register reject release rem report restrict
		restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to
		transport type unaffected units until use variable view vmode vpkg vprop vunit wait when while with xnor xor
		ieee std work boolean true false integer natural positive std_logic std_logic_vector unsigned to_unsigned resize
		rising_edge clk rst stable resting firing rtl clock_hz smaller larger one_if level ticks_in
		arg1 arg2 tick_count top_bit bit_index`,
}

func (d *design) vhdl() error {
	if err := d.checkTimers(d.Clock); err != nil {
		return err
	}
	s := newScope(&vhdlLanguage)
	if d.Fault {
		s.take("fault")
	}
	p := d.newProgram(&vhdlLanguage, s, nil)
	p.Module, p.step.first = s.fresh(d.Name), flag("resting")
	for i, event := range p.Events {
		p.step.events[i] = flag(event.Now)
	}
	p.solve()
	if d.addWatch(p); p.Wide() {
		return &Refusal{Reason: words.Say("Some arithmetic of this net needs more than the 32 bits of a VHDL integer. Verilog and C have 64.")}
	}
	p.Bench, d.Summary = d.record(trial{}), p.summary("flip-flop")
	return render(d, p, p, []string{"vhdl.tmpl"}, page{"design", p.Base + ".vhd"}, page{"bench", p.Base + "_tb.vhd"}, page{"script", p.Base + "_vhdl.sh"})
}
