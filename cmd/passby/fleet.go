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
	fleet.Request
	asJSON, soundscape bool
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
		RunE: func(cmd *cobra.Command, args []string) error {
			f.Out = args[0]
			return f.run(cmd)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Method, "method", "", "a stored method's `name` (default echo, or the only one)")
	flags.StringArrayVar(&f.Stations, "station", nil, "a station's `name`; may be repeated (default all)")
	dateFlags(cmd, &f.From, &f.To)
	flags.Var(date{&f.Baseline.From}, "baseline-from", "the first day of a baseline to compare the period with")
	flags.Var(date{&f.Baseline.To}, "baseline-to", "the baseline's last day")
	flags.StringVar(&f.Versus, "versus", "", "a second method's `name`, to compare on the same passes")
	flags.Float64Var(&f.LowestHz, "lowest-hz", 0, "the first `band` of the broadband level (default: from the data)")
	flags.Float64Var(&f.HighestHz, "highest-hz", 0, "the last `band` of the broadband level (default: from the data)")
	flags.BoolVar(&f.soundscape, "soundscape", true, "sum up the table spl too")
	flags.BoolVar(&f.asJSON, "json", false, "print one line of JSON for each class")
	return cmd
}

func (f *fleetFlags) run(cmd *cobra.Command) error {
	ctx, out := cmd.Context(), cmd.OutOrStdout()
	s, err := fleet.Load(ctx, f.Request)
	if err != nil {
		return err
	}
	for _, w := range s.Warnings {
		cmd.PrintErrln("warning:", w)
	}
	write := s.Print
	if f.asJSON {
		write = s.WriteJSON
	}
	if err := errors.Join(s.Save(ctx), write(out)); err != nil {
		return err
	}
	if f.soundscape {
		err = f.studySoundscape(cmd, s.Stations)
	}
	if err == nil && !f.asJSON {
		_, err = fmt.Fprintf(out, "\nThe tables are in %s\n", text.Plain(s.Folder()))
	}
	return err
}

func (f *fleetFlags) studySoundscape(cmd *cobra.Command, stations []string) error {
	results, err := soundscape.Study(cmd.Context(), f.Out, stations, f.From, f.To)
	if err != nil {
		return err
	}
	for _, r := range results {
		if err := r.Save(cmd.Context()); err != nil {
			return err
		}
		if f.asJSON {
			continue
		}
		fmt.Fprintln(cmd.OutOrStdout())
		if err := r.WriteText(cmd.OutOrStdout()); err != nil {
			return err
		}
	}
	return nil
}
