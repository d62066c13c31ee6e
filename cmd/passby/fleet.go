package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/command/soundscape"
	"github.com/passby/passby/internal/render/text"
)

type fleetFlags struct {
	request        fleet.Request
	withSoundscape bool
	asJSON         bool
}

func fleetCommand() *cobra.Command {
	var f fleetFlags
	cmd := &cobra.Command{
		Use:   "fleet OUT",
		Short: "Say which ships are loud, and what slowing down buys",
		Long: `fleet computes each vessel class's percentiles, speed law and ranking of ships
from the accepted passes in OUT, and each station's soundscape. It prints them and
saves them under OUT/fleet, in place of the last study.`,
		Args: cobra.ExactArgs(1),
		RunE: f.run,
	}
	request := &f.request
	flags := cmd.Flags()
	flags.StringVar(&request.Method, "method", "", "a stored method's `name` (default echo, or the only one)")
	flags.StringArrayVar(&request.Stations, "station", nil, "a station's `name`; may be repeated (default all)")
	addDateFlags(cmd, &request.From, &request.To)
	flags.Var(dateValue{&request.Baseline.From}, "baseline-from",
		"the first day of a baseline to compare the period with")
	flags.Var(dateValue{&request.Baseline.To}, "baseline-to", "the baseline's last day")
	flags.StringVar(&request.Versus, "versus", "", "a second method's `name`, to compare on the same passes")
	flags.Float64Var(&request.LowestHz, "lowest-hz", 0,
		"the first `band` of the broadband level (default: from the data)")
	flags.Float64Var(&request.HighestHz, "highest-hz", 0,
		"the last `band` of the broadband level (default: from the data)")
	flags.BoolVar(&f.withSoundscape, "soundscape", true, "sum up the table spl too")
	flags.BoolVar(&f.asJSON, "json", false, "print one line of JSON for each class")
	return cmd
}

func (f *fleetFlags) run(cmd *cobra.Command, args []string) error {
	ctx := cmd.Context()
	stdout := cmd.OutOrStdout()
	f.request.Out = args[0]
	study, err := fleet.Load(ctx, f.request)
	if err != nil {
		return err
	}
	for _, warning := range study.Warnings {
		cmd.PrintErrln("warning:", warning)
	}
	write := study.Print
	if f.asJSON {
		write = study.WriteJSON
	}
	// The study is printed even if it cannot be saved.
	saveErr := study.Save(ctx)
	writeErr := write(stdout)
	if err := errors.Join(saveErr, writeErr); err != nil {
		return err
	}
	if f.withSoundscape {
		if err := f.runSoundscape(cmd, study.Stations); err != nil {
			return err
		}
	}
	if f.asJSON {
		return nil
	}
	_, err = fmt.Fprintf(stdout, "\nThe tables are in %s\n", text.Plain(study.Folder()))
	return err
}

// runSoundscape saves the soundscape of each station, and prints it unless the output is JSON.
func (f *fleetFlags) runSoundscape(cmd *cobra.Command, stations []string) error {
	ctx := cmd.Context()
	stdout := cmd.OutOrStdout()
	results, err := soundscape.Study(ctx, f.request.Out, stations, f.request.From, f.request.To)
	if err != nil {
		return err
	}
	for _, result := range results {
		if err := result.Save(ctx); err != nil {
			return err
		}
		if f.asJSON {
			continue
		}
		fmt.Fprintln(stdout)
		if err := result.WriteText(stdout); err != nil {
			return err
		}
	}
	return nil
}
