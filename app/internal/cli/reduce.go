package cli

import "github.com/spf13/cobra"

func reduceCommands() []*cobra.Command { return nil }
