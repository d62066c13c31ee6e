package notation_test

import (
	"fmt"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/notation"
)

// A line that falls 20 dB over two decades falls 10 dB over the first.
func ExampleInterpolateLimits() {
	limits, err := notation.InterpolateLimits([]notation.Point{{Hz: 100, Limit: 170}, {Hz: 10000, Limit: 150}})
	if err != nil {
		panic(err)
	}
	b, _ := acoustics.BandAt(1000)
	fmt.Printf("%v: %.1f dB\n", b, limits[b])
	// Output: 1 kHz: 160.0 dB
}

// 12.5 Hz stands for 10^1.1 Hz, and 125 Hz for 10^2.1 Hz, so the line falls 1 dB a band.
func TestInterpolateLimits(t *testing.T) {
	got, err := notation.InterpolateLimits([]notation.Point{{Hz: 12.5, Limit: 170}, {Hz: 125, Limit: 160}})
	if err != nil {
		t.Fatal(err)
	}
	if got[1] != 170 || !near(got[10], 161, 1e-9) || got[11] != 160 {
		t.Errorf("got %v", got[:13])
	}
	if got[0].Known() || got[12].Known() {
		t.Errorf("the line was extrapolated: %v", got[:13])
	}
}

func TestInterpolateLimitsRefuses(t *testing.T) {
	tests := map[string][]notation.Point{
		"no points":          nil,
		"repeated frequency": {{Hz: 100, Limit: 1}, {Hz: 100, Limit: 2}},
		"descending":         {{Hz: 100, Limit: 1}, {Hz: 10, Limit: 2}},
		"zero frequency":     {{Hz: 0, Limit: 1}, {Hz: 10, Limit: 2}},
		"below every band":   {{Hz: 1, Limit: 1}, {Hz: 2, Limit: 2}},
		"unknown limit":      {{Hz: 10, Limit: acoustics.Unknown()}},
	}
	for name, points := range tests {
		if _, err := notation.InterpolateLimits(points); err == nil {
			t.Errorf("%s: %v was accepted", name, points)
		}
	}
}
