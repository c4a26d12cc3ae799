package cli

import "github.com/spf13/cobra"

func behaviorCommands() []*cobra.Command { return nil }
