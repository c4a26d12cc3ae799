package control

import (
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/modeltest"
	"github.com/jeton/jeton/simulate/control"
)

func TestAColoredControllerIsJudgedAsDrawn(t *testing.T) {
	const head = "event e\ninput i\noutput L\ncolor K = 1..2\nvar k: K\n"
	const loop = "transition go: P(k) -> P(k)\n  on e\n"
	const unbound = "u can never fire, for lack of a binding."
	for _, c := range []struct{ text, quasiLive, live, conditions string }{ // the faults
		{text: "place P: K = 1\n" + loop},
		{text: "place P: K = all\n" + loop + "  when i & k = 2"},
		{text: "place P: K = all\n" + loop + "  when P(k) = k"},
		{text: "place P: K = all\nplace Q: K\ntransition go: P(k) -> Q(k)\n  on e\n  when k = 1\ntransition back: Q(k) -> P(k)\n  on e"},
		{"place P: K = 1\n" + loop + "transition u: P(k) -> P(k)\n  guard k != k", unbound, unbound, ""},
		{"place P: K = all\ntransition go: P(k) ->\n  on e", "", "From no tokens, go never fires again.", ""},
		{"place P: K = 1\n" + loop + "  when i & !i", "No inputs ever make go fire.", "From P(1), go never fires again.", "The condition of go can never hold."},
		{"place P: K = 1\n" + loop + "  when k = 2", "No inputs ever make go fire.", "From P(1), go never fires again.", "The condition of go never holds while it is enabled."},
		{text: "place P: K = 1\n  sets L if i\nplace Q: K\ntransition go: P(k) -> P(succ(k))\n  on rise(i)\n  when k = 1\n" +
			"transition back: P(k) -> P(succ(k))\n  on fall(i)\n  when k = 2"},
		{text: "place P: K = all\n  sets L if i & !i\n" + loop, conditions: "The condition on which P(1) sets L never holds."},
	} {
		n, err := expand.Flat(t.Context(), modeltest.Drawn(t, head+c.text))
		if err != nil {
			t.Fatal(err)
		}
		controller, err := control.Compile(n)
		if err != nil {
			t.Fatal(err)
		}
		r := Check(t.Context(), controller, analysis.Budget{})
		for v, fault := range map[*Verdict]string{&r.QuasiLive: c.quasiLive, &r.Live: c.live, &r.Satisfiable: c.conditions} {
			if v.Answer != analysis.AnswerOf(fault == "") || fault != "" && (v.Reason.String() != fault || len(v.Findings) != 1) {
				t.Errorf("%s (%d findings): %s\nwant %q in\n%s", v.Answer, len(v.Findings), v.Reason, fault, c.text)
			}
		}
	}
}
