package cli

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
)

// addHelp replaces what cobra would say by itself, which it says only in English.
func addHelp(root *cobra.Command) {
	root.PersistentFlags().BoolP("help", "h", false, lang.T("show this help"))
	root.Flags().BoolP("version", "v", false, lang.T("show the version"))
	root.InitDefaultHelpCmd()
	if help, _, err := root.Find([]string{"help"}); err == nil {
		help.Use, help.Short, help.Long = lang.T("help [COMMAND]"), lang.T("Show the help of a command"), ""
	}
	root.SetUsageFunc(usage)
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return flagError(err) })
}

func usage(c *cobra.Command) error {
	w := tabwriter.NewWriter(c.OutOrStderr(), 0, 0, 2, ' ', 0)
	lang.Fprintf(w, "Usage:\n  %s\n", strings.TrimSuffix(c.UseLine(), " [flags]"))
	if c.HasExample() {
		lang.Fprintf(w, "\nExamples:\n%s\n", c.Example)
	}
	if c.HasAvailableSubCommands() {
		lang.Fprintf(w, "\nCommands:\n")
		for _, sub := range c.Commands() {
			if !sub.Hidden {
				fmt.Fprintf(w, "  %s\t%s\n", sub.Name(), sub.Short)
			}
		}
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.AddFlagSet(c.LocalFlags())
	flags.AddFlagSet(c.InheritedFlags())
	lang.Fprintf(w, "\nFlags:\n%s", flagLines(flags))
	if c.HasAvailableSubCommands() {
		lang.Fprintf(w, "\nSee '%s COMMAND --help' for more.\n", c.CommandPath())
	}
	return w.Flush()
}

var (
	// flagColumn matches a flag, the name of its value, and the spaces before its meaning.
	flagColumn = regexp.MustCompile(`(?m)^( +(?:-\w, )?--\S+ )(.*?) {2,}`)
	valueNames = []words.Phrase{"duration##value", "int##value", "size##value", "string##value", "stringArray##value", "uint##value"}
)

// flagLines lists flags for a tabwriter. Package pflag names their values in English,
// and aligns them by bytes, which accents upset.
func flagLines(flags *pflag.FlagSet) string {
	lines := flagColumn.ReplaceAllStringFunc(flags.FlagUsages(), func(column string) string {
		parts := flagColumn.FindStringSubmatch(column)
		flag, value := parts[1], parts[2]
		for _, name := range valueNames {
			if string(name) == value+"##value" {
				value = lang.T(name)
			}
		}
		return strings.TrimRight(flag+value, " ") + " \t"
	})
	return strings.ReplaceAll(lines, "(default ", lang.T("(default ")) //lang:fixed
}

func flagError(err error) error {
	if e, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		return words.Errorf("%s is not a flag", e.GetSpecifiedFlag())
	}
	if e, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return words.Errorf("unknown flag: %s", dashed(e.GetSpecifiedName(), e.GetSpecifiedShortnames()))
	}
	if e, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return words.Errorf("%s needs a value", dashed(e.GetSpecifiedName(), e.GetSpecifiedShortnames()))
	}
	e, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return err
	}
	expected := map[string]words.Phrase{
		"int": "a whole number", "int64": "a whole number", "uint64": "a whole number", "float64": "a number",
		"duration": "a duration such as 30s or 2m", "bool": "true or false",
	}[e.GetFlag().Value.Type()]
	if expected != "" {
		return words.Errorf("--%s takes %s, not %q", e.GetFlag().Name, expected, e.GetValue())
	}
	return words.Errorf("--%s cannot be %q: %w", e.GetFlag().Name, e.GetValue(), errors.Unwrap(e))
}

func dashed(name, shortNames string) string {
	if shortNames != "" {
		return "-" + name
	}
	return "--" + name
}
