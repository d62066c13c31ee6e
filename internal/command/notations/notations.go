// Package notations prints the built-in limit curves.
package notations

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/internal/render/text"
)

// WriteText writes a table with a line for each notation.
func WriteText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NOTATION\tBANDS\tMETHOD\tMETRIC\tEDITION")
	for _, n := range notation.All() {
		edition := n.Edition
		if n.Via != "" {
			edition += " *"
		}
		bands := n.Bands()
		fmt.Fprintf(table, "%s\t%v to %v\t%s\t%s\t%s\n",
			n.ID, bands[0], bands[len(bands)-1], n.Method.Name, n.MetricText(), edition)
	}
	fmt.Fprintln(table, "* known through a secondary source; check it against the rule in force")
	return table.Flush()
}

// WriteCSV writes a row for each band of each notation.
func WriteCSV(w io.Writer) error {
	rows := [][]string{{"notation", "band_hz", "limit_db", "metric", "method", "edition", "secondary_source"}}
	for _, n := range notation.All() {
		for _, band := range n.Bands() {
			hz := strconv.FormatFloat(band.NominalHz(), 'f', -1, 64)
			limit := text.Number(n.Limits[band], 2)
			rows = append(rows, []string{n.ID, hz, limit, n.MetricText(), n.Method.Name, n.Edition, n.Via})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
