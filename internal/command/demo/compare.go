package demo

import (
	"context"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/review"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/schemas"
)

// shownHz lists the nominal frequencies of the bands that are printed.
var shownHz = []float64{31.5, 63, 125, 250, 500, 1000, 2000}

const footnote = `The method's closed formula for propagation is not the simulator's physics, so
single bands differ by a few decibels, as they do at sea.
`

// Compare prints the source levels that a run has stored in out beside the true ones.
func Compare(ctx context.Context, w io.Writer, out string) error {
	scene := simulator.Demo()
	station := dataset.Station{Out: out, Name: scene.Station}
	pathOf := func(table *dataset.Table) string {
		return station.Path(station.ResultFile(table, method.Echo().Name, dataset.DayOf(scene.Start)))
	}
	transits, err := dataset.ReadRows[schemas.Transit](ctx, pathOf(dataset.Transits))
	if err != nil {
		return err
	}
	levels, err := dataset.ReadRows[schemas.Level](ctx, pathOf(dataset.Levels))
	if err != nil {
		return err
	}

	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "Source level in dB re 1 µPa m, by decidecade band:\n\nSHIP\t")
	for _, hz := range shownHz {
		band, _ := acoustics.BandAt(hz)
		fmt.Fprintf(table, "\t%v", band)
	}
	fmt.Fprintln(table)
	for _, transit := range transits {
		printMeasuredLevels(table, transit, levels)
		printTrueLevels(table, transit, scene.Ships)
	}
	fmt.Fprint(table, "\n", footnote)
	return table.Flush()
}

func printMeasuredLevels(table io.Writer, transit schemas.Transit, levels []schemas.Level) {
	fmt.Fprintf(table, "%s\tmeasured", transit.VesselName)
	for _, hz := range shownHz {
		i := slices.IndexFunc(levels, func(level schemas.Level) bool {
			return level.TransitID == transit.TransitID && level.BandHz == hz
		})
		fmt.Fprintf(table, "\t%s", text.Number(levels[i].SourceLevelDB, 1))
	}
	if !transit.Accepted {
		fmt.Fprintf(table, "\trejected: %s", review.ReasonsAgainst(&transit)[0])
	}
	fmt.Fprintln(table)
}

func printTrueLevels(table io.Writer, transit schemas.Transit, ships []simulator.Ship) {
	i := slices.IndexFunc(ships, func(ship simulator.Ship) bool { return int64(ship.MMSI) == transit.MMSI })
	fmt.Fprintf(table, "  %s, %.0f kn\ttrue", transit.VesselClass, transit.SpeedKn)
	for _, hz := range shownHz {
		band, _ := acoustics.BandAt(hz)
		fmt.Fprintf(table, "\t%s", text.Number(ships[i].SourceLevel[band], 1))
	}
	fmt.Fprintln(table)
}
