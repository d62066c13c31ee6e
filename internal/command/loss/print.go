package loss

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/passby/passby/internal/render/text"
)

// Caption describes the path in words.
func (p Path) Caption() string {
	return fmt.Sprintf("Hydrophone %s at %v m depth, %v m from a source at %v m depth",
		text.Plain(p.Hydrophone), p.ReceiverDepthM, p.RangeM, p.SourceDepthM)
}

// WriteText writes a table for each path, with a row for each band and a column for each method.
func (c *Comparison) WriteText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, path := range c.Paths {
		fmt.Fprintf(table, "%s. Loss in dB re 1 m, with absorption:\nBAND\t", path.Caption())
		for _, m := range c.Methods {
			fmt.Fprintf(table, "%s\t", text.Plain(m.Name))
		}
		for band := range c.HighestBand + 1 {
			fmt.Fprintf(table, "\n%v\t", band)
			for _, losses := range path.Losses {
				fmt.Fprintf(table, "%s\t", text.Number(losses[band], 2))
			}
		}
		fmt.Fprint(table, "\n\n")
	}
	return table.Flush()
}

// PrintCounts says how many points were measured, and how many were left out.
func (m *Measured) PrintCounts(w io.Writer) {
	fmt.Fprintf(w, "Measured %s of range and band; %d more were under %d dB above the background.\n",
		text.Count(len(m.Points), "point"), m.BelowBackground, minAboveBackgroundDB)
}

// PrintFits prints the result of [Measured.FitSeabeds].
func PrintFits(w io.Writer, fits []Fit) {
	fmt.Fprintf(w, "The seabed that fits best is %s. Measured less modelled loss:\n", fits[0].Seabed)
	for _, fit := range fits {
		fmt.Fprintf(w, "  %-17s %5.2f dB RMS, %+5.2f dB mean\n", fit.Seabed, fit.RMSDB, fit.MeanDB)
	}
}
