package main

import (
	"bytes"
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics"
	iso14509 "github.com/passby/passby/acoustics/airborne"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/airborne"
	"github.com/passby/passby/internal/usage"
)

func airborneCommand() *cobra.Command {
	var craft iso14509.Craft
	var sound onBoardSound
	var details airborne.Details
	var exhaust, report string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "airborne [RECORDING…]",
		Short: "Assess a small craft's airborne sound by ISO 14509-3",
		Long: `Predicts the A-weighted level of a small craft passing at 25 m, from seven levels
measured on board or from seven recordings, in the order of their positions.`,
		Example: `  passby airborne --speed-kn 30 --hull-length-m 12 --levels 88,90,91,92,91,89,87
  passby airborne --speed-kn 30 --hull-length-m 12 --full-scale-db 130 stern-?.wav --report test.html`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if craft.ExhaustAboveWater = exhaust == "above-water"; !craft.ExhaustAboveWater && exhaust != "underwater" {
				return usage.Errorf("--exhaust is underwater or above-water, not %q", exhaust)
			}
			if err := craft.Check(); err != nil {
				return usage.Wrap(err)
			}
			positions, err := sound.positions(cmd.Context(), args)
			if err != nil {
				return err
			}
			test, err := airborne.Assess(craft, positions)
			if err != nil {
				return usage.Wrap(err)
			}
			if report != "" {
				var html bytes.Buffer
				if err := test.WriteReport(&html, details); err != nil {
					return err
				}
				if err := blob.WriteFile(cmd.Context(), report, html.Bytes()); err != nil {
					return err
				}
			}
			if asJSON {
				return test.WriteJSON(cmd.OutOrStdout())
			}
			return test.WriteText(cmd.OutOrStdout())
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.Float64Var(&craft.SpeedKn, "speed-kn", 0, "the speed during the test, in `knots`")
	f.Float64Var(&craft.HullLengthM, "hull-length-m", 0, "the length of the hull, in `metres`")
	f.Float64Var(&craft.WaterlineLengthM, "waterline-length-m", 0, "the length of the waterline, in `metres` (default the hull's)")
	f.StringVar(&exhaust, "exhaust", "underwater", "the `outlet`: above-water, or underwater, also in case of doubt")
	sound.flags(cmd)
	f.BoolVar(&asJSON, "json", false, "print a line of JSON")
	f.StringVar(&report, "report", "", "write the test report to this HTML `file`")
	airborneDetailFlags(cmd, &details)
	required(cmd, "speed-kn", "hull-length-m")
	return cmd
}

func airborneDetailFlags(cmd *cobra.Command, d *airborne.Details) {
	flag := func(p *string, name, what string) { cmd.Flags().StringVar(p, name, "", "for the report: "+what) }
	flag(&d.Craft, "craft", "the craft's maker and model")
	flag(&d.CIN, "cin", "its identification number")
	flag(&d.Engine, "engine", "the engine's maker, model, power and speed")
	flag(&d.Drive, "drive", "the type of drive")
	flag(&d.Meter, "meter", "the meter or recorder, with its serial number")
	flag(&d.Calibrator, "calibrator", "the calibrator, with its serial number")
	flag(&d.Assessor, "assessor", "who signs it")
	flag(&d.Date, "date", "the date of the test")
	flag(&d.Institution, "institution", "who carried it out")
	flag(&d.Site, "site", "where")
	flag(&d.Weather, "weather", "wind and waves")
}

// onBoardSound is the flags that give the seven levels, or say how to read recordings.
type onBoardSound struct {
	levelsDB, fullScalesDB []float64
	channel                int
	skip                   time.Duration
}

func (s *onBoardSound) flags(cmd *cobra.Command) {
	f := cmd.Flags()
	f.Float64SliceVar(&s.levelsDB, "levels", nil, "seven A-weighted `levels` up to the 500 Hz band, in dB re 20 µPa")
	f.Float64SliceVar(&s.fullScalesDB, "full-scale-db", nil, "the `level` of a full-scale sample in dB re 20 µPa: one for all recordings, or seven")
	f.IntVar(&s.channel, "channel", 0, "the `channel` of recordings that have several, counted from 1")
	f.DurationVar(&s.skip, "skip", 0, "the `time` to skip at the start of each recording, such as 2s")
	f.Lookup("levels").DefValue, f.Lookup("full-scale-db").DefValue = "", ""
	for _, name := range []string{"full-scale-db", "channel", "skip"} {
		cmd.MarkFlagsMutuallyExclusive("levels", name)
	}
}

func (s *onBoardSound) positions(ctx context.Context, args []string) (positions [iso14509.Positions]airborne.Position, err error) {
	if len(args) == 0 && len(s.levelsDB) == len(positions) {
		for i, l := range s.levelsDB {
			positions[i].Level = acoustics.Level(l)
		}
		return positions, nil
	}
	files, err := expand(ctx, args)
	switch {
	case err != nil:
		return positions, err
	case len(files) != len(positions) || len(s.levelsDB) > 0:
		return positions, usage.Errorf("give either seven --levels or seven recordings, not %d and %d", len(s.levelsDB), len(files))
	case len(s.fullScalesDB) != 1 && len(s.fullScalesDB) != len(positions):
		return positions, usage.Errorf("recordings need --full-scale-db: one level in dB re 20 µPa, or seven")
	case s.channel < 0 || s.skip < 0:
		return positions, usage.Errorf("--channel and --skip cannot be negative")
	}
	refusals := make([]error, len(files))
	for i, file := range files {
		fullScale := acoustics.Level(s.fullScalesDB[i%len(s.fullScalesDB)])
		positions[i], refusals[i] = airborne.Recording{Found: file, FullScale: fullScale, Channel: s.channel, Skip: s.skip}.Measure(ctx)
	}
	return positions, errors.Join(refusals...)
}
