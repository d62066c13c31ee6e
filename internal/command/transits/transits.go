// Package transits prints the passes that were found in AIS logs.
package transits

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/passby/passby/internal/input/review"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/schemas"
)

// WriteText writes a table with a line for each pass.
func WriteText(w io.Writer, passes []schemas.Transit) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "CPA (UTC)\tMMSI\tNAME\tCLASS\tRANGE (m)\tSPEED (kn)\tSIDE\tREASONS AGAINST")
	for _, pass := range passes {
		cpaTime := pass.CPATime.Round(time.Second).Format(time.DateTime)
		name := text.Plain(pass.VesselName)
		reasons := strings.Join(review.ReasonsAgainst(&pass), ", ")
		if pass.Review == review.Accept && len(pass.Reasons) > 0 {
			reasons = "none: a review overrides " + strings.Join(pass.Reasons, ", ")
		}
		fmt.Fprintf(table, "%s\t%09d\t%s\t%s\t%.0f\t%.1f\t%s\t%s\n",
			cpaTime, pass.MMSI, name, pass.VesselClass, pass.CPAM, pass.SpeedKn, pass.Side, reasons)
	}
	fmt.Fprintln(table, text.Count(len(passes), "pass"))
	return table.Flush()
}
