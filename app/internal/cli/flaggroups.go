package cli

import (
	"github.com/spf13/cobra"

	"github.com/jeton/jeton/model/words"
)

// needOneOf makes a command refuse to run without one of some flags.
func needOneOf(c *cobra.Command, names ...string) {
	c.MarkFlagsOneRequired(names...)
	checkFlags(c, names, func(given []string) error {
		if len(given) > 0 {
			return nil
		}
		wanted := words.Plain("--" + names[0])
		for _, name := range names[1:] {
			wanted = words.Say("%s or %s", wanted, "--"+name)
		}
		return usageError("%s needs %s##flag", c.Name(), wanted)
	})
}

// allowOneOf makes a command refuse to run with several of some flags.
func allowOneOf(c *cobra.Command, names ...string) {
	c.MarkFlagsMutuallyExclusive(names...)
	checkFlags(c, names, func(given []string) error {
		if len(given) < 2 {
			return nil
		}
		return usageError("%s cannot go with %s", given[0], given[1])
	})
}

// checkFlags has check look at those of some flags that were given. It goes before
// cobra's own check of groups, which speaks only English; the groups still serve completion.
func checkFlags(c *cobra.Command, names []string, check func(given []string) error) {
	earlier := c.PreRunE
	c.PreRunE = func(c *cobra.Command, args []string) error {
		if earlier != nil {
			if err := earlier(c, args); err != nil {
				return err
			}
		}
		var given []string
		for _, name := range names {
			if c.Flags().Changed(name) {
				given = append(given, "--"+name)
			}
		}
		return check(given)
	}
}
