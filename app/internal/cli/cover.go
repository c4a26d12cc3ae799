package cli

import "github.com/spf13/cobra"

func coverCommands() []*cobra.Command { return nil }
