package format

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// lookalikes warns of places whose names differ only in how an accent or a space is
// encoded. Since a rule implies its places, a name pasted from elsewhere would otherwise
// split a place in two unnoticed. They stay apart, as a saved net may mean them to.
func lookalikes(n *model.Net) (warnings []words.Text) {
	const most = 5
	seen := map[string]bool{}
	for p := range model.All[model.Place](n) {
		plain := norm.NFC.String(strings.Map(plainSpace, p.Name))
		if plain == p.Name {
			continue
		}
		if (seen[plain] || n.PlaceNamed(plain) != 0) && len(warnings) < most {
			warnings = append(warnings, words.Say("Two places look as if named %s, as an accent or a space is encoded in two ways.", plain))
		}
		seen[plain] = true
	}
	return warnings
}

func plainSpace(r rune) rune {
	if r > unicode.MaxASCII && unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}
