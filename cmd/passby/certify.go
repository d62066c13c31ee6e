package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/command/certify"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/pipelines"
)

// certifyFlags are a request, and the flags that must be read into it.
type certifyFlags struct {
	certify.Request
	mmsi, notation, method, report string
	background, accept             []string
	asJSON                         bool
}

func certifyCommand() *cobra.Command {
	var f certifyFlags
	cmd := &cobra.Command{
		Use:   "certify OUT --mmsi N --notation ID|FILE",
		Short: "Judge a ship's runs against a notation, and write the report",
		Long: `certify measures a ship's passes from the tables in OUT, averages them as the
procedure says, and compares them with a limit curve. The verdict is pass, fail
or inconclusive, and each of them exits with 0. The HTML report that it writes is
a measurement report and not a class certificate.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			f.Out = args[0]
			return f.run(cmd)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.mmsi, "mmsi", "", "the ship's `number`")
	flags.StringVar(&f.notation, "notation", "", "a `notation` from passby notations, or a file with a curve")
	flags.StringVar(&f.method, "method", "", "a `method`'s name or file, in place of the notation's own")
	flags.StringVar(&f.Station, "station", "", "the `station`, if the ship passed several")
	dateFlags(cmd, &f.From, &f.To)
	flags.StringArrayVar(&f.Transits, "transit", nil, "take only the pass with this `ID`; may be repeated")
	flags.StringArrayVar(&f.background, "background", nil, "the `START/END` of a background measurement, in RFC 3339; may be repeated")
	flags.StringSliceVar(&f.accept, "accept", nil, "waive a `deviation` that bars a verdict: water_depth or hydrophone_count")
	flags.StringVar(&f.report, "report", "", "the report's `file` (default: under OUT/certify)")
	flags.BoolVar(&f.asJSON, "json", false, "print the verdict as one line of JSON")
	required(cmd, "mmsi", "notation")
	return cmd
}

func (f *certifyFlags) run(cmd *cobra.Command) error {
	ctx, out := cmd.Context(), cmd.OutOrStdout()
	if err := errors.Join(f.parse(), f.loadNotation(ctx)); err != nil {
		return err
	}
	if err := f.loadMethod(ctx); err != nil {
		return err
	}
	trial, err := certify.Judge(ctx, f.Request)
	if err != nil {
		return err
	}
	for _, w := range trial.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", text.Plain(w))
	}
	report := cmp.Or(f.report, trial.ReportPath())
	if err := trial.WriteReport(ctx, report); err != nil {
		return err
	}
	if f.asJSON {
		return trial.WriteJSON(out, report)
	}
	if err := trial.Print(out); err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, "Report:", report)
	return err
}

func (f *certifyFlags) parse() error {
	mmsi, err := strconv.ParseUint(f.mmsi, 10, 30) // a numeric flag would take a leading 0 for octal
	if err != nil {
		return usage.Errorf("--mmsi %q is not a number of up to nine digits", f.mmsi)
	}
	f.MMSI = uint32(mmsi)
	for _, period := range f.background {
		from, to, _ := strings.Cut(period, "/")
		start, errStart := time.Parse(time.RFC3339, from)
		end, errEnd := time.Parse(time.RFC3339, to)
		if errStart != nil || errEnd != nil || !end.After(start) {
			return usage.Errorf("--background %q is no interval; write it as 2025-03-04T10:00:00Z/2025-03-04T10:02:00Z", period)
		}
		f.Background = append(f.Background, transit.Interval{Start: start.UTC(), End: end.UTC()})
	}
	for _, name := range f.accept {
		if !slices.Contains(notation.Barring(), method.Deviation(name)) {
			return usage.Errorf("--accept %q: only the deviations %q bar a verdict; the others are reported beside it", name, notation.Barring())
		}
		f.Waived = append(f.Waived, method.Deviation(name))
	}
	return nil
}

func (f *certifyFlags) loadNotation(ctx context.Context) (err error) {
	var ok bool
	if f.Notation, ok = notation.Named(f.notation); ok {
		return nil
	}
	switch f.Notation, err = config.ReadNotation(ctx, f.notation); {
	case errors.Is(err, fs.ErrNotExist):
		var ids []string
		for _, n := range notation.All() {
			ids = append(ids, n.ID)
		}
		return usage.Errorf("there is no notation or file %q; %s", f.notation, config.Suggest(f.notation, ids))
	}
	return usage.Wrap(err)
}

// loadMethod takes the notation's own method, a known one, a file, or one whose results are in OUT.
func (f *certifyFlags) loadMethod(ctx context.Context) (err error) {
	if own := f.Notation.Method; own != nil && (f.method == "" || f.method == own.Name) {
		f.Method = *own
		return nil
	} else if f.method == "" {
		return usage.Errorf(`%s names no method; give --method, or add a line such as "# method: kr"`, f.notation)
	}
	if f.Method, err = pipelines.LoadMethod(ctx, f.method); err == nil {
		return nil
	}
	stored, found, errStored := f.StoredMethod(ctx, f.method)
	if f.Method = stored; found || errStored != nil {
		return errStored
	}
	return err
}
