package timeline_test

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/simulator"
)

func TestDensityOfSimulatedNoise(t *testing.T) {
	const (
		// Noise of 85 dB in the 100 Hz band, which is 23.08 Hz wide, has a density of 71.37 dB.
		wantDB      = 71.37
		toleranceDB = 0.4
		name        = "ARRAY_20250304T100000Z.wav"
	)
	scene := simulator.Small()
	scene.Length = 2 * time.Minute
	scene.Ships = nil
	dir := t.TempDir()
	if err := scene.Write(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	recording := readRecording(t, name, filepath.Join(dir, "audio", name))
	pieces := []timeline.Piece{{Recording: recording, Samples: recording.Header.Samples, Start: scene.Start}}
	during := transit.Interval{Start: scene.Start, End: scene.Start.Add(scene.Length)}
	curve := []spectrum.Point{{Hz: 50, Offset: 10}, {Hz: 200, Offset: 10}}
	channel := timeline.Channel{Deployed: during, Calibration: spectrum.Calibration{FullScale: 160, Curve: curve}}

	density := timeline.NewDensity(600)
	if err := density.Add(t.Context(), pieces, channel, during); err != nil {
		t.Fatal(err)
	}
	var meanDB float64
	for hz := 95; hz < 105; hz++ {
		meanDB += float64(density.At(hz)) / 10
	}
	if !(math.Abs(meanDB-wantDB) <= toleranceDB) {
		t.Errorf("got %.2f dB at 100 Hz, want %.2f", meanDB, wantDB)
	}
	if density.At(49).Known() || density.At(600).Known() {
		t.Errorf("got %v and %v beyond the calibration curve", density.At(49), density.At(600))
	}
}
