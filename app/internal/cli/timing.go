package cli

import "github.com/spf13/cobra"

func timingCommands() []*cobra.Command { return nil }
