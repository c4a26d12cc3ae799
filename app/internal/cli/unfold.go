package cli

import "github.com/spf13/cobra"

func unfoldCommands() []*cobra.Command { return nil }
