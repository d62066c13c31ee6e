package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/loss"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/usage"
)

type lossFlags struct {
	models                  []string
	rangesM                 []float64
	sourceDepthM, highestHz float64
	csv                     bool
	plot, tow, out, table   string
}

func lossCommand() *cobra.Command {
	var o lossFlags
	cmd := &cobra.Command{
		Use:   "loss STATION.yaml [--model NAME|FILE]… | --tow TOW.yaml --out OUT --table FILE",
		Short: "Print and plot the propagation loss of models, or measure it from a towed source",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			station, err := config.ReadStation(cmd.Context(), args[0], config.SiteOnly)
			if err != nil {
				return usage.Wrap(err)
			} else if o.tow != "" {
				return o.measure(cmd, station)
			}
			return o.compare(cmd, &station.Site)
		},
	}
	f := cmd.Flags()
	f.StringArrayVar(&o.models, "model", []string{"sca", "ssci", "hybrid"}, "a propagation model's `name`, a method's, or a method file; may be repeated")
	f.Float64SliceVar(&o.rangesM, "range", []float64{200}, "horizontal ranges in `metres`")
	f.Float64Var(&o.sourceDepthM, "source-depth", 6, "the source's depth in `metres`")
	f.Float64Var(&o.highestHz, "highest-hz", 50000, "the last `band`")
	f.BoolVar(&o.csv, "csv", false, "print CSV, which for one model is a table of loss")
	f.StringVar(&o.plot, "plot", "", "also write the plots into this HTML `file`")
	f.StringVar(&o.tow, "tow", "", "the `file` that describes a tow")
	f.StringVar(&o.out, "out", "", "the `folder` into which passby run has put the day of the tow")
	f.StringVar(&o.table, "table", "", "the CSV `file` to write the measured loss to")
	cmd.MarkFlagsRequiredTogether("tow", "out", "table")
	for _, modelled := range []string{"model", "range", "source-depth", "highest-hz", "csv", "plot"} {
		cmd.MarkFlagsMutuallyExclusive("tow", modelled)
	}
	return cmd
}

func (o *lossFlags) compare(cmd *cobra.Command, site *method.Site) error {
	last, ok := acoustics.BandAt(o.highestHz)
	if !ok || !(o.sourceDepthM > 0 && o.sourceDepthM < site.Water.DepthM) || slices.ContainsFunc(o.rangesM, func(m float64) bool { return !(m >= 0 && m <= 1e5) }) {
		return usage.Errorf("give a band from 10 Hz to 100 kHz, a source that is in the water, and ranges of up to 100 km")
	}
	var methods []method.Method
	for _, name := range o.models {
		m := []method.Method{method.Echo()}
		var err error
		if m[0].Name, m[0].Propagation = name, name; propagation.Named(name) == nil {
			m, err = loadMethods(cmd.Context(), name)
		} else if err = m[0].Validate(); err != nil {
			err = usage.Errorf("%v, in a method file", err)
		}
		if methods = append(methods, m...); err != nil {
			return err
		}
	}
	c, err := loss.Compare(site, methods, o.rangesM, o.sourceDepthM, last)
	if err == nil && o.plot != "" {
		err = save(cmd, o.plot, c.WriteHTML)
	}
	switch {
	case err != nil:
		return err
	case o.csv:
		return c.WriteCSV(cmd.OutOrStdout())
	}
	return c.WriteText(cmd.OutOrStdout())
}

func save(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	var data bytes.Buffer
	if err := write(&data); err != nil {
		return err
	}
	return blob.WriteFile(cmd.Context(), path, data.Bytes())
}

func (o *lossFlags) measure(cmd *cobra.Command, station *config.Station) error {
	setup, err := config.ReadTow(cmd.Context(), o.tow)
	if err != nil {
		return usage.Wrap(err)
	}
	for _, warning := range setup.Warnings {
		cmd.PrintErrln("passby: warning:", text.Plain(warning))
	}
	tow, err := loss.Load(cmd.Context(), &station.Site, o.out, setup)
	if err != nil {
		return err
	}
	measured, w := tow.Measure(), cmd.OutOrStdout()
	fmt.Fprintf(w, "Measured %s of range and band; %d more were under 10 dB above the background.\n", text.Count(len(measured.Points), "point"), measured.Drowned)
	if len(measured.Points) == 0 {
		return errors.New("no loss could be measured; check the clocks, the vessel's track and the time of the background")
	}
	if err := save(cmd, o.table, measured.WriteTable); err != nil {
		return err
	}
	fmt.Fprintf(w, "The table is %s\n", text.Plain(o.table))
	fits, err := measured.Fits(tow.Water)
	if err != nil {
		cmd.PrintErrln("passby: warning:", err)
		return nil
	}
	fmt.Fprintf(w, "The seabed that fits best is %s. Measured less modelled loss:\n", fits[0].Seabed)
	for _, fit := range fits {
		fmt.Fprintf(w, "  %-17s %5.2f dB RMS, %+5.2f dB mean\n", fit.Seabed, fit.RMSDB, fit.MeanDB)
	}
	return nil
}
