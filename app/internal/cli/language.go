package cli

import (
	"io"

	"github.com/spf13/pflag"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
)

// A languageFlag is the value of a flag that names a language.
type languageFlag struct{ code *lang.Code }

func (f languageFlag) String() string { return string(*f.code) }
func (f languageFlag) Type() string   { return "en|fr" }

func (f languageFlag) Set(text string) error {
	if c := lang.Code(text); c != lang.English && c != lang.French {
		return words.Errorf("the languages are en and fr")
	}
	*f.code = lang.Code(text)
	return nil
}

// askedLanguage looks ahead in the arguments, as the commands are built with their help
// already in its language. With --json all is in English, errors too.
func askedLanguage(args []string) (code lang.Code) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	flags.SetOutput(io.Discard)
	flags.Var(languageFlag{&code}, "language", "")
	flags.BoolP("help", "h", false, "")
	json := flags.Bool("json", false, "")
	_ = flags.Parse(args) // the command itself reports what is wrong
	if *json {
		return lang.English
	}
	return code
}
