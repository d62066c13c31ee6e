package acoustics_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/passby/passby/acoustics"
)

// The power mean is 10 lg((10^10 + 10^11)/2) = 107.4 dB.
func ExamplePowerMean() {
	levels := []acoustics.Level{100, 110}
	fmt.Printf("power mean %.1f dB, level mean %.1f dB\n", acoustics.PowerMean(levels), acoustics.LevelMean(levels))
	// Output: power mean 107.4 dB, level mean 105.0 dB
}

func TestUnknownLevels(t *testing.T) {
	for _, p := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if l := acoustics.Power(p).Level(); l.Known() {
			t.Errorf("Power(%v).Level() = %v, want unknown", p, l)
		}
	}
	if acoustics.PowerMean(nil).Known() || acoustics.LevelMean(nil).Known() {
		t.Error("the mean of no levels is known")
	}
}

// The expected values are from IEC 61260-1, table E.1.
func TestBands(t *testing.T) {
	const tol = 1e-4 // relative; the table has five digits
	tests := []struct {
		nominalHz, exactHz float64
		name               string
	}{
		{10, 10, "10 Hz"},
		{31.5, 31.623, "31.5 Hz"},
		{1250, 1258.9, "1.25 kHz"},
		{20000, 19953, "20 kHz"},
	}
	for _, test := range tests {
		b, ok := acoustics.BandAt(test.nominalHz)
		if !ok || b.NominalHz() != test.nominalHz || b.String() != test.name {
			t.Errorf("BandAt(%v) = %v, %v; want %s", test.nominalHz, b, ok, test.name)
		}
		if math.Abs(b.CentreHz()/test.exactHz-1) > tol {
			t.Errorf("%v is centred on %v Hz, want %v", b, b.CentreHz(), test.exactHz)
		}
	}
}

func TestNoBandOutsideTheRange(t *testing.T) {
	for _, hz := range []float64{8.9, 112300, 0, math.NaN()} {
		if b, ok := acoustics.BandAt(hz); ok {
			t.Errorf("BandAt(%v) = %v, want none", hz, b)
		}
	}
}

// The expected value is the check value in Mackenzie's paper.
func TestSoundSpeed(t *testing.T) {
	if got := acoustics.SoundSpeedMPS(25, 35, 1000); math.Abs(got-1550.744) > 5e-4 {
		t.Errorf("got %.4f m/s, want 1550.744", got)
	}
}
