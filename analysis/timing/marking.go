package timing

import (
	"strconv"
	"strings"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/flat"
)

// MarkingText spells a marking like one side of a rule, as in "Idle + 2*Orders".
func MarkingText(n *flat.Net, m flat.Marking) string {
	var terms []string
	for p, k := range m {
		if k == 1 {
			terms = append(terms, expr.Quote(n.Places[p].Name))
		} else if k > 1 {
			terms = append(terms, strconv.FormatInt(k, 10)+"*"+expr.Quote(n.Places[p].Name))
		}
	}
	if terms == nil {
		return "(empty)"
	}
	return strings.Join(terms, " + ")
}

// A Measure is the mean of one of the net's own functions of the marking. It is
// infinite or NaN if it is not known, as after a division by zero.
type Measure struct {
	Name string
	Mean float64
}

// Condition compiles an expression over the marking to 1 where it holds and 0
// elsewhere, so that its mean is its probability.
func Condition(n *flat.Net, e *expr.Expr) (*flat.Quantity, error) {
	return n.Quantity(expr.Apply(expr.NotEqual, e, expr.Int(0)))
}
