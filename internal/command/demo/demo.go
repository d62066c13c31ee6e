// Package demo simulates a station, and compares what passby measures there with the truth.
package demo

import (
	"context"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/schemas"
)

// marker is the file by which a folder is known as a demo's, which may be overwritten.
const marker = "SIMULATED.txt"

// Occupied reports whether a folder holds anything but an earlier demo.
func Occupied(ctx context.Context, dir string) (bool, error) {
	files, err := blob.Pattern("**/*").Find(ctx, dir)
	return len(files) > 0 && !slices.ContainsFunc(files, func(f blob.Found) bool { return f.Name == marker }), err
}

// Simulate writes the station's files into a folder.
func Simulate(ctx context.Context, dir string) error {
	note := "passby demo simulated the ships, recordings and AIS log in this folder. None of them is real.\n"
	if err := blob.WriteFile(ctx, blob.Join(dir, marker), []byte(note)); err != nil {
		return err
	}
	scene := simulator.Demo()
	return scene.Write(ctx, dir)
}

// Compare prints the source levels that were measured into out beside the true ones.
func Compare(ctx context.Context, w io.Writer, out string) error {
	scene := simulator.Demo()
	station, day := dataset.Station{Out: out, Name: scene.Station}, dataset.DayOf(scene.Start)
	transits, err := dataset.ReadRows[schemas.Transit](ctx, station.Path(station.ResultFile(dataset.Transits, method.Echo().Name, day)))
	if err != nil {
		return err
	}
	levels, err := dataset.ReadRows[schemas.Level](ctx, station.Path(station.ResultFile(dataset.Levels, method.Echo().Name, day)))
	if err != nil {
		return err
	}
	shown := []float64{31.5, 63, 125, 250, 500, 1000, 2000}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "Source level in dB re 1 µPa m, by decidecade band:\n\nSHIP\t")
	for _, hz := range shown {
		band, _ := acoustics.BandAt(hz)
		fmt.Fprintf(table, "\t%v", band)
	}
	for _, t := range transits {
		ship := scene.Ships[slices.IndexFunc(scene.Ships, func(s simulator.Ship) bool { return int64(s.MMSI) == t.MMSI })]
		var measured, truth string
		for _, hz := range shown {
			band, _ := acoustics.BandAt(hz)
			level := levels[slices.IndexFunc(levels, func(l schemas.Level) bool { return l.TransitID == t.TransitID && l.BandHz == hz })]
			measured, truth = measured+"\t"+text.Number(level.SourceLevelDB, 1), truth+"\t"+text.Number(ship.SourceLevel[band], 1)
		}
		if !t.Accepted {
			measured += fmt.Sprintf("\trejected: %s", t.Reasons[0])
		}
		fmt.Fprintf(table, "\n%s\tmeasured%s\n  %s, %.0f kn\ttrue%s", t.VesselName, measured, t.VesselClass, t.SpeedKn, truth)
	}
	fmt.Fprint(table, "\n\nThe method's closed formula for propagation is not the simulator's physics, so\nsingle bands differ by a few decibels, as they do at sea.\n")
	return table.Flush()
}
