package format_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/model/format"
)

func TestNamesThatOnlyLookAlikeAreReported(t *testing.T) {
	for text, name := range map[string]string{
		"place \"Prêt\" = 1\ntransition t: \"Pre\u0302t\" ->\n":            "Prêt",
		"place \"Lock 1\" = 1\ntransition t: \"Lock\u00a01\" ->\n":         "Lock 1",
		"place \"Pre\u0302t\" = 1\ntransition t: \"Pre\u0302t\" -> Pret\n": "",
	} {
		file, err := format.Read("a.jeton", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if name == "" && file.Warnings != nil || name != "" && (len(file.Warnings) != 1 || !strings.Contains(file.Warnings[0].String(), name)) {
			t.Errorf("%q gives the warnings %q", text, file.Warnings)
		}
	}
}
