package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

func transitsCommand() *cobra.Command {
	var o pipelines.Options
	var name string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "transits STATION.yaml",
		Short: "List the passes from AIS alone; the audio need not exist",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if o.Methods, err = loadMethods(cmd.Context(), name); err != nil {
				return err
			}
			done := showProgress(&o)
			transits, problems, err := pipelines.Transits(cmd.Context(), args[0], o)
			if done(); err != nil {
				return err
			}
			write := printTransits
			if asJSON {
				write = columnar.WriteJSON[schemas.Transit]
			}
			if err := write(cmd.OutOrStdout(), transits); err != nil {
				return err
			}
			return reportProblems(cmd, problems)
		},
	}
	cmd.Flags().StringVar(&name, "method", "echo", "the `method` whose reference point and screening apply")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON lines with the columns of the table transits")
	dateFlags(cmd, &o.From, &o.To)
	return cmd
}

func printTransits(w io.Writer, transits []schemas.Transit) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "CPA (UTC)\tMMSI\tNAME\tCLASS\tRANGE (m)\tSPEED (kn)\tSIDE\tREASONS AGAINST")
	for _, t := range transits {
		fmt.Fprintf(table, "%s\t%09d\t%s\t%s\t%.0f\t%.1f\t%s\t%s\n", t.CPATime.Round(time.Second).Format(time.DateTime), t.MMSI,
			text.Plain(t.VesselName), t.VesselClass, t.CPAM, t.SpeedKn, t.Side, strings.Join(t.Reasons, ", "))
	}
	fmt.Fprintln(table, text.Count(len(transits), "pass"))
	return table.Flush()
}
