package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/pipelines"
)

func planCommand() *cobra.Command {
	var ship transit.Vessel
	var name string
	var speedKn, waterM float64
	var hydrophones int
	cmd := &cobra.Command{
		Use:   "plan --length M --beam M --draught M --speed KN --water-depth M",
		Short: "Lay out a trial: hydrophones, least water depth, data window, COMEX and FINEX",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch {
			case !(min(ship.LengthM, ship.BeamM, ship.DraughtM, speedKn) > 0 && ship.LengthM <= 500 && ship.BeamM < ship.LengthM && speedKn <= 100):
				return usage.Errorf("give a length of up to 500 m, a smaller beam, a draught and a speed of up to 100 kn, all above 0")
			case !(waterM > ship.DraughtM && waterM <= 11000):
				return usage.Errorf("the water depth must lie between the draught and 11,000 m")
			case hydrophones < 0 || hydrophones > 3:
				return usage.Errorf("the procedures lay out one to three hydrophones")
			}
			m, err := pipelines.LoadMethod(cmd.Context(), name)
			if err != nil {
				return err
			}
			return printPlan(cmd.OutOrStdout(), m.At(waterM), m.Plan(ship, speedKn, waterM, hydrophones), speedKn)
		},
	}
	f := cmd.Flags()
	f.StringVar(&name, "method", "echo", "the method's `name or file`")
	f.Float64Var(&ship.LengthM, "length", 0, "the ship's length overall in `metres`")
	f.Float64Var(&ship.BeamM, "beam", 0, "its beam in `metres`")
	f.Float64Var(&ship.DraughtM, "draught", 0, "its draught in `metres`")
	f.Float64Var(&speedKn, "speed", 0, "its speed in `knots`")
	f.Float64Var(&waterM, "water-depth", 0, "the site's depth in `metres`")
	f.IntVar(&hydrophones, "hydrophones", 0, "their `number` (default: the most that the method allows)")
	required(cmd, "length", "beam", "draught", "speed", "water-depth")
	return cmd
}

func printPlan(w io.Writer, m *method.Method, p method.Plan, speedKn float64) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	farthest := "or more"
	if !math.IsInf(p.FarthestM, 1) {
		farthest = fmt.Sprintf("to %.0f m", p.FarthestM)
	}
	fmt.Fprintf(table, "Method\t%s (%s)\n", text.Plain(m.Name), text.Plain(cmp.Or(m.Source, "no source")))
	fmt.Fprintf(table, "Least water depth\t%.1f m\n", p.MinDepthM)
	fmt.Fprintf(table, "Range at CPA\t%.0f m %s\n", p.NearestM, farthest)
	fmt.Fprintf(table, "COMEX and FINEX\t%.0f m before and after CPA\n", p.SteadyM)
	fmt.Fprintf(table, "Runs\t%d, at least %d on each side\n", m.Trial.Runs, m.Trial.RunsPerSide)
	fmt.Fprintf(table, "Background\t%.0f s before and after, with the ship %.0f m away\n", m.Background.DurationS, m.Background.ClearanceM)
	fmt.Fprint(table, "\nHYDROPHONE\tFROM THE TRACK (m)\tDEPTH (m)\tANGLE (°)\tWINDOW (m)\tWINDOW (s)\n")
	for i, h := range p.Hydrophones {
		fmt.Fprintf(table, "%d\t%.1f\t%.1f\t%.1f\t%.1f\t%.1f\n", i+1, h.RangeM, h.DepthM, h.AngleDeg, h.WindowM, h.WindowM/speedKn/transit.Knot)
	}
	for _, d := range p.Deviations {
		fmt.Fprintf(table, "\nA trial here would have the deviation %s: %s\n", d, d.Describe())
	}
	return table.Flush()
}
