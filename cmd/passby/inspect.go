package main

import (
	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/command/inspect"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/pipelines"
)

type inspectFlags struct {
	options inspect.Options
	asJSON  bool
}

func inspectCommand() *cobra.Command {
	var f inspectFlags
	cmd := &cobra.Command{
		Use:   "inspect FILE…",
		Short: "Say what is understood of recordings, AIS logs, calibrations and other inputs",
		Args:  cobra.MinimumNArgs(1),
		RunE:  f.run,
	}
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print a line of JSON for each file")
	addTimeFlags(cmd, &f.options)
	return cmd
}

// addTimeFlags adds the flags that tell inspect and init how to read times, and checks them before the command runs.
func addTimeFlags(cmd *cobra.Command, options *inspect.Options) {
	flags := cmd.Flags()
	flags.StringVar(&options.Timezone, "timezone", "", "the `zone` of times that state none (default UTC)")
	flags.StringVar((*string)(&options.TimeFormat), "time-format", "",
		"the `layout` of times that are not recognised, such as %Y%m%d_%H%M%S")
	flags.StringVar((*string)(&options.DateOrder), "date-order", "",
		"the `order` of day and month: day-first or month-first")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		return usage.Wrap(options.Check())
	}
}

func (f *inspectFlags) run(cmd *cobra.Command, args []string) error {
	ctx := cmd.Context()
	files, err := findFiles(ctx, args)
	if err != nil {
		return err
	}
	var problems []pipelines.Problem
	for _, file := range files {
		finding, err := inspect.File(ctx, file.Name, file.Object, f.options)
		if err != nil {
			return err
		}
		write := finding.WriteText
		if f.asJSON {
			write = finding.WriteJSON
		}
		if err := write(cmd.OutOrStdout()); err != nil {
			return err
		}
		if finding.Err != nil {
			problems = append(problems, pipelines.Problem{Path: file.Name, Cause: finding.Err.Error()})
		}
	}
	return reportProblems(cmd, problems)
}
