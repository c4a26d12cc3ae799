package project

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strings"
)

// span returns the badge that all agree on, or else the range of their numbers, or "…".
func span(badges []string) string {
	if badges = slices.Compact(badges); len(badges) <= 1 {
		return cmp.Or(badges...)
	}
	values := map[string]*big.Rat{}
	for _, badge := range badges {
		if values[badge] = numberOf(badge); values[badge] == nil {
			return "…"
		}
	}
	slices.SortFunc(badges, func(a, b string) int { return values[a].Cmp(values[b]) })
	return badges[0] + "–" + badges[len(badges)-1]
}

var commaForThousands = regexp.MustCompile(`^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)

// numberOf reads a badge with the separators of either language, or returns nil. A
// badge has too few significant digits for 1,234 to be a decimal.
func numberOf(badge string) *big.Rat {
	comma := "."
	if commaForThousands.MatchString(badge) {
		comma = ""
	}
	v, _ := new(big.Rat).SetString(strings.NewReplacer(",", comma, "\u202f", "").Replace(badge))
	return v
}
