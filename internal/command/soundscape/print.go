package soundscape

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/passby/passby/internal/render/text"
)

var trafficWords = map[string]string{All: "all", ShipsNear: "ships near", NoShips: "no ships", NoAIS: "no AIS"}

// WriteText prints the 63 and 125 Hz indicators of the period, and what qualifies them.
func (r *Result) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "Soundscape of %s: ", text.Plain(r.Station))
	if len(r.Period) == 0 {
		b.WriteString("the table spl has no levels for these days.\n")
	} else {
		fmt.Fprintf(&b, "dB re 1 µPa; percentiles count from the quietest second; near is under way within %d km.\n", nearM/1000)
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
	for _, l := range r.Period {
		if !l.Indicator() {
			continue
		}
		name := text.Plain(l.Hydrophone)
		if l.Biased {
			name += " (biased)"
		}
		fmt.Fprintf(table, "%s\t%s\t%.2f\t%g Hz\t%.1f\t%.1f\t%.1f\t%.1f\t\n", name, trafficWords[l.Traffic], l.RecordedS/3600, l.BandHz, l.MeanDB, l.P5DB, l.P50DB, l.P95DB)
	}
	_ = table.Flush() // a strings.Builder cannot fail
}

// Notes returns, as sentences, what a reader of the levels must know.
func (r *Result) Notes() (notes []string) {
	var sum Spectrum
	for _, d := range r.Daily {
		sum.RecordedS += d.RecordedS
		sum.NoAISS += d.NoAISS
		sum.ClippedS += d.ClippedS
		sum.SilentS += d.SilentS
	}
	note := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	note(slices.ContainsFunc(r.Daily, func(d Spectrum) bool { return d.Biased }),
		"Biased rows come from days read only around transits, and do not stand for those days; run them with --audio all.")
	note(sum.NoAISS > 0, "AIS is silent for %.3g %% of the recorded time, which counts neither as with ships nor as without.", 100*sum.NoAISS/sum.RecordedS)
	note(sum.ClippedS > 0, "Clipped frames are included, and their levels are distorted: %.1f s over all hydrophones.", sum.ClippedS)
	note(sum.SilentS > 0, "Silent frames are left out: %.1f s over all hydrophones.", sum.SilentS)
	note(r.UnfinishedHours > 0, "A run has not finished %s of spl, left out here; run it again.", text.Count(r.UnfinishedHours, "hour"))
	return notes
}
