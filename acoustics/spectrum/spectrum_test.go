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

// addTone adds a sine to one second of samples.
func addTone(samples []float32, hz, amplitude, phase float64) {
	rateHz := float64(len(samples))
	for i := range samples {
		samples[i] += float32(amplitude * math.Sin(2*math.Pi*hz*float64(i)/rateHz+phase))
	}
}

// tone returns one second of a sine.
func tone(rateHz int, hz, amplitude, phase float64) []float32 {
	samples := make([]float32, rateHz)
	addTone(samples, hz, amplitude, phase)
	return samples
}

// bandLevels returns the band levels of one second of samples.
func bandLevels(samples []float32, c spectrum.Calibration) [acoustics.Bands]float32 {
	rateHz := len(samples)
	density := spectrum.NewAnalyzer(rateHz).Density(samples)
	var levels [acoustics.Bands]float32
	spectrum.NewFilterBank(rateHz, c).Levels(&levels, density)
	return levels
}

// levelAt returns the level of the band that contains hz.
func levelAt(samples []float32, c spectrum.Calibration, hz float64) float64 {
	b, _ := acoustics.BandAt(hz)
	return float64(bandLevels(samples, c)[b])
}

// near reports whether two levels agree. It is false if either is NaN.
func near(gotDB, wantDB float64) bool { return math.Abs(gotDB-wantDB) < tolDB }

// A sine that just reaches full scale has a mean square of ½, so it lies 3.01 dB below the full-scale level.
func Example() {
	const rateHz = 8000
	samples := make([]float32, rateHz)
	for i := range samples {
		samples[i] = float32(math.Sin(2 * math.Pi * 1000 * float64(i) / rateHz))
	}

	analyzer := spectrum.NewAnalyzer(rateHz)
	bank := spectrum.NewFilterBank(rateHz, spectrum.Calibration{FullScale: 170})
	var levels [acoustics.Bands]float32
	bank.Levels(&levels, analyzer.Density(samples))

	band, _ := acoustics.BandAt(1000)
	fmt.Printf("%v: %.2f dB re 1 µPa\n", band, levels[band])
	// Output: 1 kHz: 166.99 dB re 1 µPa
}

// Tones at whole frequencies that are 3 Hz or more apart share no bin,
// so their mean squares add exactly, wherever the band edges fall.
func TestParseval(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, rateHz := range []int{4000, 11025, 4099, 48000} {
		samples := make([]float32, rateHz)
		for hz := 12; hz < rateHz/3; hz += 3 + random.IntN(hz/4) {
			amplitude := random.Float64() / 20
			phase := random.Float64() * 6
			addTone(samples, float64(hz), amplitude, phase)
		}
		var meanSquare acoustics.Power
		for _, sample := range samples {
			meanSquare += acoustics.Power(sample*sample) / acoustics.Power(rateHz)
		}
		var sumOfBands acoustics.Power
		for _, levelDB := range bandLevels(samples, spectrum.Calibration{}) {
			if level := acoustics.Level(levelDB); level.Known() {
				sumOfBands += level.Power()
			}
		}
		differenceDB := float64((sumOfBands / meanSquare).Level())
		if !near(differenceDB, 0) {
			t.Errorf("%d Hz: the bands sum to %+.4f dB of the mean square", rateHz, differenceDB)
		}
	}
}

// The Hann window spreads a tone at 11 Hz over bins 10, 11 and 12 in the ratio 1:4:1.
// The band edge at 10^1.05 = 11.2202 Hz leaves 0.7202 of bin 11 in the 10 Hz band.
func TestBinOnAnEdgeIsShared(t *testing.T) {
	samples := tone(1000, 11, math.Sqrt2, 0)
	fractions := map[float64]float64{
		10:   (1 + 4*0.7202) / 6,
		12.5: (1 + 4*0.2798) / 6,
	}
	for hz, fraction := range fractions {
		got := levelAt(samples, spectrum.Calibration{}, hz)
		want := 10 * math.Log10(fraction)
		if !near(got, want) {
			t.Errorf("%v Hz band: got %.4f dB, want %.4f", hz, got, want)
		}
	}
}

// A tone with a root mean square of 0.1 lies 20 dB below full scale.
func TestSameLevelAtEveryRate(t *testing.T) {
	for _, rateHz := range []int{48000, 96000} {
		samples := tone(rateHz, 5011.3, 0.1*math.Sqrt2, 1)
		got := levelAt(samples, spectrum.Calibration{FullScale: 160}, 5000)
		if !near(got, 140) {
			t.Errorf("at %d Hz: got %.4f dB, want 140", rateHz, got)
		}
	}
}

// The 2 kHz band ends at 2,239 Hz, and the Nyquist frequency is 2,200 Hz.
func TestBandPastNyquistIsUnknown(t *testing.T) {
	samples := tone(4400, 1600, 0.1, 0)
	addTone(samples, 2000, 0.1, 0)
	if level := levelAt(samples, spectrum.Calibration{}, 2000); !math.IsNaN(level) {
		t.Errorf("the 2 kHz band has the level %v", level)
	}
	if math.IsNaN(levelAt(samples, spectrum.Calibration{}, 1600)) {
		t.Error("the 1.6 kHz band has no level")
	}
}

// The curve's step lies inside the 1 kHz band, so the curve must be applied to bins and not to bands.
func TestCurveActsOnBinsAndIsNotExtrapolated(t *testing.T) {
	calibration := spectrum.Calibration{
		FullScale: 100,
		Curve:     []spectrum.Point{{Hz: 100}, {Hz: 1000}, {Hz: 1001, Offset: 6}, {Hz: 2000, Offset: 6}},
	}
	tests := []struct{ hz, wantDB float64 }{
		{125, 100},
		{950, 100},
		{1050, 106},
		// These bands extend past the ends of the curve.
		{100, math.NaN()},
		{2000, math.NaN()},
	}
	for _, test := range tests {
		got := levelAt(tone(8000, test.hz, math.Sqrt2, 0), calibration, test.hz)
		bothUnknown := math.IsNaN(got) && math.IsNaN(test.wantDB)
		if !bothUnknown && !near(got, test.wantDB) {
			t.Errorf("tone at %v Hz: got %.3f dB, want %v", test.hz, got, test.wantDB)
		}
	}
}
