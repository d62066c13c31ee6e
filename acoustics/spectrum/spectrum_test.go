package spectrum_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
)

const tolDB = 0.001

func addTone(x []float32, hz, amplitude, phase float64) []float32 {
	for i := range x {
		x[i] += float32(amplitude * math.Sin(2*math.Pi*hz*float64(i)/float64(len(x))+phase))
	}
	return x
}

func levels(x []float32, c spectrum.Calibration) (dst [acoustics.Bands]float32) {
	spectrum.NewFilterBank(len(x), c).Levels(&dst, spectrum.NewAnalyzer(len(x)).Density(x))
	return dst
}

func levelAt(x []float32, c spectrum.Calibration, hz float64) float64 {
	b, _ := acoustics.BandAt(hz)
	return float64(levels(x, c)[b])
}

// A sine that just reaches full scale lies 3 dB under the full-scale level.
func Example() {
	const rateHz = 8000
	samples := addTone(make([]float32, rateHz), 1000, 1, 0)

	var levels [acoustics.Bands]float32
	bank := spectrum.NewFilterBank(rateHz, spectrum.Calibration{FullScale: 170})
	bank.Levels(&levels, spectrum.NewAnalyzer(rateHz).Density(samples))

	band, _ := acoustics.BandAt(1000)
	fmt.Printf("%v: %.2f dB re 1 µPa\n", band, levels[band])
	// Output: 1 kHz: 166.99 dB re 1 µPa
}

// Tones at whole frequencies 3 Hz or more apart share no bin, so their mean
// squares add exactly, wherever the band edges fall.
func TestParseval(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, rate := range []int{4000, 11025, 4099, 48000} {
		x := make([]float32, rate)
		for hz := 12; hz < rate/3; hz += 3 + random.IntN(hz/4) {
			addTone(x, float64(hz), random.Float64()/20, random.Float64()*6)
		}
		var want, got acoustics.Power
		for _, v := range x {
			want += acoustics.Power(v*v) / acoustics.Power(rate)
		}
		for _, l := range levels(x, spectrum.Calibration{}) {
			if acoustics.Level(l).Known() {
				got += acoustics.Level(l).Power()
			}
		}
		if d := (got / want).Level(); !(math.Abs(float64(d)) < tolDB) {
			t.Errorf("%d Hz: the bands sum to %+.4f dB of the mean square", rate, d)
		}
	}
}

// Hann spreads a tone at 11 Hz over bins 10, 11 and 12 as 1:4:1. The edge at
// 10^1.05 = 11.2202 Hz leaves 0.7202 of bin 11 in the 10 Hz band.
func TestBinOnAnEdgeIsShared(t *testing.T) {
	x := addTone(make([]float32, 1000), 11, math.Sqrt2, 0)
	for hz, share := range map[float64]float64{10: (1 + 4*0.7202) / 6, 12.5: (1 + 4*0.2798) / 6} {
		if got, want := levelAt(x, spectrum.Calibration{}, hz), 10*math.Log10(share); !(math.Abs(got-want) < tolDB) {
			t.Errorf("%v Hz band: got %.4f dB, want %.4f", hz, got, want)
		}
	}
}

func TestSameSoundAtEveryRate(t *testing.T) {
	for _, rate := range []int{48000, 96000} {
		x := addTone(make([]float32, rate), 5011.3, 0.1*math.Sqrt2, 1)
		if got := levelAt(x, spectrum.Calibration{FullScale: 160}, 5000); !(math.Abs(got-140) < tolDB) {
			t.Errorf("at %d Hz: got %.4f dB, want 140", rate, got)
		}
	}
}

func TestBandPastNyquistIsUnknown(t *testing.T) {
	x := addTone(addTone(make([]float32, 4400), 1600, 0.1, 0), 2000, 0.1, 0)
	if l := levelAt(x, spectrum.Calibration{}, 2000); !math.IsNaN(l) { // the band ends at 2,239 Hz
		t.Errorf("the 2 kHz band has the level %v", l)
	}
	if math.IsNaN(levelAt(x, spectrum.Calibration{}, 1600)) {
		t.Error("the 1.6 kHz band has no level")
	}
}

// The step lies inside the 1 kHz band, so it must act on bins and not on bands.
func TestCurveActsOnBinsAndIsNotExtrapolated(t *testing.T) {
	c := spectrum.Calibration{FullScale: 100, Curve: []spectrum.Point{{Hz: 100}, {Hz: 1000}, {Hz: 1001, Offset: 6}, {Hz: 2000, Offset: 6}}}
	for hz, want := range map[float64]float64{950: 100, 1050: 106, 125: 100, 100: math.NaN(), 2000: math.NaN()} {
		got := levelAt(addTone(make([]float32, 8000), hz, math.Sqrt2, 0), c, hz)
		if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > tolDB {
			t.Errorf("tone at %v Hz: got %.3f dB, want %v", hz, got, want)
		}
	}
}
