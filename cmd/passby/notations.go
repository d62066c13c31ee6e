package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/internal/render/text"
)

func notationsCommand() *cobra.Command {
	var asCSV bool
	cmd := &cobra.Command{
		Use:   "notations",
		Short: "List the limit curves",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asCSV {
				return printLimits(cmd.OutOrStdout())
			}
			return printNotations(cmd.OutOrStdout())
		},
	}
	cmd.Flags().BoolVar(&asCSV, "csv", false, "print the limit of every band as CSV")
	return cmd
}

func printNotations(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NOTATION\tBANDS\tMETHOD\tMETRIC\tEDITION")
	for _, n := range notation.All() {
		bands := n.Bands()
		if n.Via != "" {
			n.Edition += " *"
		}
		fmt.Fprintf(table, "%s\t%v to %v\t%s\t%s\t%s\n", n.ID, bands[0], bands[len(bands)-1], n.Method.Name, n.MetricText(), n.Edition)
	}
	fmt.Fprintln(table, "* known through a secondary source; check it against the rule in force")
	return table.Flush()
}

func printLimits(w io.Writer) error {
	rows := [][]string{{"notation", "band_hz", "limit_db", "metric", "method", "edition", "secondary_source"}}
	for _, n := range notation.All() {
		for _, b := range n.Bands() {
			rows = append(rows, []string{n.ID, strconv.FormatFloat(b.NominalHz(), 'f', -1, 64), text.Number(n.Limits[b], 2), n.MetricText(), n.Method.Name, n.Edition, n.Via})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
