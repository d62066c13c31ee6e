package fleet

import (
	"math"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// The values are from the spreadsheet of the model's authors, by way of phonometry.
func TestPredict(t *testing.T) {
	levels := Predict(transit.Bulker, 13.5, 211)
	for hz, want := range map[float64]float64{10: 160.870, 50: 177.918, 100: 169.372, 1000: 161.394} {
		b, _ := acoustics.BandAt(hz)
		checkNear(t, b.String(), float64(levels[b].HighDB), want, 1e-3)
	}
}

// Formula 3 gives 0.263 dB at kd = 1 and −3.647 dB at kd = 2.
func TestAtModelDepth(t *testing.T) {
	const (
		band100Hz     = 10
		soundSpeedMPS = 2 * math.Pi * 100 * 6 // so that kd is 1 at 100 Hz and 6 m
	)
	var zeroDB Spectrum
	got := zeroDB.AtModelDepth(12, soundSpeedMPS)[band100Hz]
	checkNear(t, "from 12 m", float64(got.HighDB), 0.263+3.647, 2e-3)
}
