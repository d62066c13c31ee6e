package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/command/export"
	"github.com/passby/passby/internal/dataset"
)

// completeNames lets a shell complete the flags that several commands share.
func completeNames(root *cobra.Command) {
	var methods []string
	for _, m := range method.All() {
		methods = append(methods, m.Name)
	}
	for _, cmd := range root.Commands() {
		completeFlag(cmd, "method", cobra.ShellCompDirectiveDefault, methods...) // or else a method file
		completeFlag(cmd, "runner", cobra.ShellCompDirectiveNoFileComp, "embedded", "prism", "flink", "universal", "dataflow")
		completeFlag(cmd, "audio", cobra.ShellCompDirectiveNoFileComp, "all", "transits")
	}
}

// completeFlag offers names for a flag, if the command has it.
func completeFlag(cmd *cobra.Command, flag string, directive cobra.ShellCompDirective, names ...string) {
	if cmd.Flags().Lookup(flag) == nil {
		return
	}
	err := cmd.RegisterFlagCompletionFunc(flag, func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return beginning(typed, names), directive
	})
	if err != nil {
		panic(err) // registered twice
	}
}

// completeTables completes the arguments OUT TABLE.
func completeTables(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	switch len(args) {
	case 0:
		return nil, cobra.ShellCompDirectiveFilterDirs
	case 1:
		var fleet []string
		if !strings.Contains(args[0], "://") { // a key press must not wait for a bucket
			fleet, _ = export.FleetTables(cmd.Context(), args[0]) // an unreadable OUT offers none
		}
		return beginning(typed, slices.Concat(dataset.TableNames(), fleet)), cobra.ShellCompDirectiveNoFileComp
	}
	return nil, cobra.ShellCompDirectiveNoFileComp
}

// beginning returns the names that begin with typed. Some shells offer files only if there are none.
func beginning(typed string, names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, typed) })
}
