package cli

import (
	"errors"
	"math"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis/timing"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

func timingCommands() []*cobra.Command {
	return []*cobra.Command{classesCommand(), steadyCommand(), retimeCommand()}
}

// isFault reports whether err says that the net itself is wrong. That is bad
// input, while any other error of a timing method only leaves figures unknown.
func isFault(err error) bool {
	o, ok := errors.AsType[*timing.Obstacle](err)
	return ok && o.Kind == timing.Fault
}

// tokenCounts maps the marked places to their tokens.
func tokenCounts(n *flat.Net, m flat.Marking) map[string]int64 {
	counts := map[string]int64{}
	for p, k := range m {
		if k > 0 {
			counts[n.Places[p].Name] = k
		}
	}
	return counts
}

// nullable turns a figure that is not known into JSON's null.
func nullable(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// namedFigures maps names to figures, which are nil unless finite.
type namedFigures map[string]*float64

func (f namedFigures) set(name string, x float64) { f[name] = nullable(x) }

func (f namedFigures) text(name string) string {
	if f[name] == nil {
		return lang.T("unknown")
	}
	return lang.T("%.6g", *f[name])
}

// exactText spells a number as a file does, as in "1/3" or "2.5". It is empty for nil.
func exactText(x *big.Rat) words.Text {
	if x == nil {
		return words.Text{}
	}
	return words.Decimal(expr.Rat(x).String())
}
