package soundscape

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/passby/passby/internal/render/text"
)

var trafficLabels = map[string]string{All: "all", ShipsNear: "ships near", NoShips: "no ships", NoAIS: "no AIS"}

// WriteText prints the period's levels in the 63 and 125 Hz indicator bands, followed by the [Result.Notes].
func (r *Result) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "Soundscape of %s: ", text.Plain(r.Station))
	if len(r.Period) == 0 {
		b.WriteString("the table spl has no levels for these days.\n")
	} else {
		b.WriteString("dB re 1 µPa; percentiles count from the quietest second; ")
		fmt.Fprintf(&b, "near is under way within %d km.\n", nearM/1000)
		r.writeIndicators(&b)
	}
	for _, note := range r.Notes() {
		fmt.Fprintln(&b, note)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (r *Result) writeIndicators(b *strings.Builder) {
	table := tabwriter.NewWriter(b, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "hydrophone\ttraffic\thours\tband\tmean\t5 %\t50 %\t95 %\t")
	for _, row := range r.Period {
		if !isIndicator(row.BandHz) {
			continue
		}
		name := text.Plain(row.Hydrophone)
		if row.Biased {
			name += " (biased)"
		}
		hours := row.RecordedS / time.Hour.Seconds()
		fmt.Fprintf(table, "%s\t%s\t%.2f\t%g Hz\t%.1f\t%.1f\t%.1f\t%.1f\t\n",
			name, trafficLabels[row.Traffic], hours, row.BandHz, row.MeanDB, row.P5DB, row.P50DB, row.P95DB)
	}
	_ = table.Flush() // Writing to a strings.Builder cannot fail.
}

// Notes returns the caveats that apply to the levels, as sentences.
func (r *Result) Notes() []string {
	var total Spectrum
	for _, day := range r.Daily {
		total.Biased = total.Biased || day.Biased
		total.RecordedS += day.RecordedS
		total.NoAISS += day.NoAISS
		total.ClippedS += day.ClippedS
		total.SilentS += day.SilentS
	}
	var notes []string
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	if total.Biased {
		note("Biased rows come from days read only around transits, and do not stand for those days; " +
			"run them with --audio all.")
	}
	if total.NoAISS > 0 {
		note("AIS is silent for %.3g %% of the recorded time, which counts neither as with ships nor as without.",
			100*total.NoAISS/total.RecordedS)
	}
	if total.ClippedS > 0 {
		note("Clipped frames are included, and their levels are distorted: %.1f s over all hydrophones.",
			total.ClippedS)
	}
	if total.SilentS > 0 {
		note("Silent frames are left out: %.1f s over all hydrophones.", total.SilentS)
	}
	if r.UnfinishedHours > 0 {
		note("A run has not finished %s of spl, left out here; run it again.", text.Count(r.UnfinishedHours, "hour"))
	}
	return notes
}
