package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/command/export"
	"github.com/passby/passby/internal/dataset"
)

// What a shell may offer if none of the completions matches.
const (
	offerFiles   = cobra.ShellCompDirectiveDefault
	offerFolders = cobra.ShellCompDirectiveFilterDirs
	offerNothing = cobra.ShellCompDirectiveNoFileComp
)

// completeSharedFlags lets a shell complete the values of the flags that several commands share.
func completeSharedFlags(root *cobra.Command) {
	var methods []string
	for _, m := range method.All() {
		methods = append(methods, m.Name)
	}
	for _, cmd := range root.Commands() {
		completeFlag(cmd, "method", offerFiles, methods...)
		completeFlag(cmd, "runner", offerNothing, "embedded", "prism", "flink", "universal", "dataflow")
		completeFlag(cmd, "audio", offerNothing, "all", "transits")
	}
}

// completeFlag offers values for a flag, if the command has it. It panics if called twice for one flag.
func completeFlag(cmd *cobra.Command, flag string, otherwise cobra.ShellCompDirective, values ...string) {
	if cmd.Flags().Lookup(flag) == nil {
		return
	}
	complete := func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return withPrefix(typed, values), otherwise
	}
	if err := cmd.RegisterFlagCompletionFunc(flag, complete); err != nil {
		panic(err)
	}
}

// completeExportArguments completes the arguments OUT and TABLE.
func completeExportArguments(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, offerFolders
	}
	if len(args) > 1 {
		return nil, offerNothing
	}
	out := args[0]
	var fleetTables []string
	if !strings.Contains(out, "://") { // listing a bucket is too slow for a key press
		fleetTables, _ = export.FleetTables(cmd.Context(), out) // an unreadable OUT has none to offer
	}
	return withPrefix(typed, slices.Concat(dataset.TableNames(), fleetTables)), offerNothing
}

// withPrefix returns the values that begin with prefix. This cannot be left
// to the shell, because some shells offer files only if they get no values.
func withPrefix(prefix string, values []string) []string {
	var matches []string
	for _, value := range values {
		if strings.HasPrefix(value, prefix) {
			matches = append(matches, value)
		}
	}
	return matches
}
