package cli

import (
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/app/internal/lang"
)

var shells = []string{"bash", "zsh", "fish", "powershell"}

// loadingLines say how each shell takes its script.
//
//lang:fixed what users type
const loadingLines = `
  bash        source <(jeton completion bash)
  zsh         source <(jeton completion zsh)
  fish        jeton completion fish | source
  PowerShell  jeton completion powershell | Out-String | Invoke-Expression`

// completionCommand stands in for cobra's, which speaks only English.
func completionCommand() *cobra.Command {
	var bare bool
	c := &cobra.Command{
		Use:   lang.T("completion SHELL"),
		Short: lang.T("Print the script that completes commands in a shell"),
		Long:  lang.T("To complete commands with the Tab key, add one of these lines to your shell's start-up file:") + "\n" + loadingLines, //lang:fixed the lines
		Args:  atMost(1),
		RunE: func(c *cobra.Command, args []string) error {
			if len(args) == 0 {
				return c.Help()
			}
			return writeScript(c.OutOrStdout(), c.Root(), args[0], !bare)
		},
	}
	c.Flags().BoolVar(&bare, "no-descriptions", false, lang.T("complete names without saying what they mean"))
	return c
}

func writeScript(w io.Writer, root *cobra.Command, shell string, described bool) error {
	switch {
	case shell == "bash":
		return root.GenBashCompletionV2(w, described)
	case shell == "zsh" && described:
		return root.GenZshCompletion(w)
	case shell == "zsh":
		return root.GenZshCompletionNoDesc(w)
	case shell == "fish":
		return writeFishScript(w, root, described)
	case shell == "powershell" && described:
		return root.GenPowerShellCompletionWithDesc(w)
	case shell == "powershell":
		return root.GenPowerShellCompletion(w)
	}
	return usageError("the shells are bash, zsh, fish and powershell, not %q", shell)
}

// writeFishScript mends cobra's, which evaluates the earlier words of the line without
// their quotes, and so fails after a file whose name has a space or an apostrophe.
//
//lang:fixed code
func writeFishScript(w io.Writer, root *cobra.Command, described bool) error {
	var script strings.Builder
	if err := root.GenFishCompletion(&script, described); err != nil {
		return err
	}
	const split = "set -l args (commandline -opc)\n"
	const quote = `    set args $args[1] (string escape -n -- $args[2..-1] | string replace -r '^\\\\~' '~')` + "\n"
	_, err := io.WriteString(w, strings.Replace(script.String(), split, split+quote, 1))
	return err
}
