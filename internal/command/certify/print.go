package certify

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/render/text"
)

// WriteText writes the passes, the margins and the verdict for a terminal.
func (t *Trial) WriteText(w io.Writer) error {
	r := &t.Request
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s against %s, by method %s\n", t.Ship(), text.Plain(r.Notation.ID), r.Method.Name)
	fmt.Fprintf(table, "Levels are in dB, as %v.\n", t.Metric)
	t.printPasses(table)
	t.printBands(table)
	t.printVerdict(table)
	return table.Flush()
}

func (t *Trial) printPasses(table io.Writer) {
	fmt.Fprintln(table, "\nTRANSIT\tSIDE\tRANGE (m)\tSPEED (kn)\tUSE")
	for _, measurement := range t.Passes {
		use := "averaged"
		if len(measurement.Reasons) > 0 {
			use = "left out: " + strings.Join(toStrings(measurement.Reasons), ", ")
		}
		pass := measurement.Pass
		fmt.Fprintf(table, "%s\t%s\t%.0f\t%.1f\t%s\n",
			text.Plain(pass.ID), pass.CPA.Side, pass.CPA.RangeM, pass.SpeedKn, use)
	}
}

func (t *Trial) printBands(table io.Writer) {
	fmt.Fprintln(table, "\nBAND\tLEVEL\tLIMIT\tMARGIN\tSTATUS\tRESULT")
	for _, band := range t.Bands {
		level := text.Number(band.Level, 1)
		limit := text.Number(band.Limit, 1)
		margin := text.Number(band.Margin(), 1)
		fmt.Fprintf(table, "%v\t%s\t%s\t%s\t%s\t%s\n", band.Band, level, limit, margin, band.Status, band.Verdict())
	}
}

func (t *Trial) printVerdict(w io.Writer) {
	fmt.Fprintf(w, "\nVerdict: %s", t.Verdict)
	if t.Mark != "" {
		fmt.Fprintf(w, ", %s", t.Mark)
	}
	fmt.Fprintln(w)
	for _, cause := range t.Causes {
		fmt.Fprintf(w, "  %s\n", cause)
	}
	for _, deviation := range t.Deviations {
		fmt.Fprintf(w, "Deviation %s: %s\n", t.DeviationLabel(deviation), deviation.Describe())
	}
}

// Ship returns the ship's name, if it has one, and its MMSI.
func (t *Trial) Ship() string {
	name := text.Plain(t.representativePass().Vessel.Name)
	if name == "" {
		return fmt.Sprintf("MMSI %09d", t.Request.MMSI)
	}
	return fmt.Sprintf("%s (MMSI %09d)", name, t.Request.MMSI)
}

// DeviationLabel returns a deviation's name, and says if it was waived.
func (t *Trial) DeviationLabel(deviation method.Deviation) string {
	if slices.Contains(t.Waived, deviation) {
		return string(deviation) + " (waived)"
	}
	return string(deviation)
}

// toStrings converts values to plain strings. The result is never nil, so JSON shows an empty list as [].
func toStrings[T ~string](values []T) []string {
	converted := make([]string, len(values))
	for i, value := range values {
		converted[i] = string(value)
	}
	return converted
}
