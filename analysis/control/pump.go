package control

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/simulate/control"
)

// pump plays s and looks, near its end, for rows from and up to (without) to which
// leave all as it was but for more tokens in some places, and so can go on for ever.
func (k *checker) pump(s control.Scenario) (from, to int, places []int) {
	type stop struct {
		marking, least flat.Marking // least is over the reaction that led here
		rest           string
	}
	m := control.NewMachine(k.c, nil)
	var stops []stop
	for i, sample := range slices.Insert(s.Samples(), 0, control.Sample{}) {
		if i > 0 && m.Begin(k.ctx, sample) != nil {
			return 0, 0, nil
		}
		least := slices.Clone(m.State().Marking)
		for !m.Stable() {
			if _, err := m.Step(); err != nil {
				return 0, 0, nil
			}
			lower(least, m.State().Marking)
		}
		rest := fmt.Sprint(m.State().Values, m.State().Inputs)
		for timer := range k.c.Timers {
			if d := m.Deadline(timer); d != nil && d.Cmp(m.Now()) > 0 {
				rest += new(big.Rat).Sub(d, m.Now()).String()
			}
			rest += ";"
		}
		stops = append(stops, stop{m.State().Marking, least, rest})
	}
	for to = max(len(stops)-8, 1); to < len(stops); to++ {
		least := slices.Clone(stops[to].least)
		for from = to - 1; from >= 0; from-- {
			if stops[from].rest == stops[to].rest {
				if places = k.c.Grown(stops[from].marking, stops[to].marking, least); places != nil {
					return from, to, places
				}
			}
			lower(least, stops[from].least)
		}
	}
	return 0, 0, nil
}

func lower(least, m flat.Marking) {
	for p, tokens := range m {
		least[p] = min(least[p], tokens)
	}
}
