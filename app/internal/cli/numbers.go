package cli

import (
	"math"
	"math/big"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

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

// exactOrNull is [exactText] for JSON.
func exactOrNull(x *big.Rat) *words.Text {
	if x == nil {
		return nil
	}
	return new(exactText(x))
}
