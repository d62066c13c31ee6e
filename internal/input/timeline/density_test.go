package timeline_test

import (
	"io"
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/audio"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/simulator"
)

// Noise of 85 dB in the 100 Hz band, which is 23.08 Hz wide, has a density of 71.37 dB.
func TestDensityOfSimulatedNoise(t *testing.T) {
	const toleranceDB = 0.4
	scene, dir, ctx := simulator.Small(), t.TempDir(), t.Context()
	scene.Length, scene.Ships = 2*time.Minute, nil
	if err := scene.Write(ctx, dir); err != nil {
		t.Fatal(err)
	}
	rec := &timeline.Recording{Name: "ARRAY_20250304T100000Z.wav"}
	var err error
	if rec.Object, err = blob.Stat(ctx, filepath.Join(dir, "audio", rec.Name)); err == nil {
		err = blob.Read(ctx, rec.Object, func(r *io.SectionReader) (err error) {
			rec.Header, err = audio.ReadHeader(r)
			return err
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	during := transit.Interval{Start: scene.Start, End: scene.Start.Add(scene.Length)}
	curve := []spectrum.Point{{Hz: 50, Offset: 10}, {Hz: 200, Offset: 10}}
	c := timeline.Channel{Deployed: during, Calibration: spectrum.Calibration{FullScale: 160, Curve: curve}}
	d := timeline.NewDensity(600)
	if err := d.Add(ctx, []timeline.Piece{{Recording: rec, Samples: rec.Header.Samples, Start: scene.Start}}, c, during); err != nil {
		t.Fatal(err)
	}
	var mean float64
	for hz := 95; hz < 105; hz++ {
		mean += float64(d.At(hz)) / 10
	}
	if !(math.Abs(mean-71.37) <= toleranceDB) || d.At(49).Known() || d.At(600).Known() {
		t.Errorf("got %.2f dB at 100 Hz, and %v and %v beyond the curve", mean, d.At(49), d.At(600))
	}
}
