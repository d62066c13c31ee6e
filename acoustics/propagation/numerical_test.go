package propagation

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/passby/passby/acoustics"
)

// toneLoss returns the full-wave loss at a single frequency.
func toneLoss(w Water, p Path, hz float64) float64 {
	guide := newWaveguide(w, p.ReceiverDepthM, []float64{p.SourceDepthM})
	var pressure complex128
	newHankel(guide, []float64{p.RangeM}, hz).forEachRange(hz, func(_ int, pressures []complex128) {
		pressure = pressures[0]
	})
	return -20 * math.Log10(cmplx.Abs(pressure))
}

func TestWithoutASeabedBothGiveFormulaA6(t *testing.T) {
	const toleranceDB = 0.05
	w := water(100, transparent)
	for _, rangeM := range []float64{0, 55, 200, 1500} {
		for _, sourceM := range []float64{0.7, 6.3, 17} {
			path := Path{RangeM: rangeM, SourceDepthM: sourceM, ReceiverDepthM: 54}
			for b := range acoustics.Bands {
				hz := b.CentreHz()
				want := loss(t, FormulaA6, w, path, hz)
				checkNear(t, fmt.Sprint("images ", path, b), loss(t, Images{}, w, path, hz), want, toleranceDB)
				if b%5 == 0 && b <= 15 { // the full wave is slow, so only a few bands are checked
					got := loss(t, Wavenumber{}, w, path, hz)
					checkNear(t, fmt.Sprint("wavenumber ", path, b), got, want, toleranceDB)
				}
			}
		}
	}
}

// The expected values are from an independent wavenumber integration, for a source at 6 m over medium sand.
func TestFullWave(t *testing.T) {
	t.Parallel()
	const toleranceDB = 0.3
	tests := []struct{ rangeM, waterM, receiverM, hz, toneDB, bandDB float64 }{
		{200, 50, 45, 10, 53.46, 53.36},
		{200, 50, 45, 100, 42.03, 39.51},
		{200, 50, 45, 316.2, 37.11, 37.96},
		{500, 50, 45, 10, 69.91, 68.38},
		{500, 50, 45, 100, 40.64, 42.18},
		{300, 190, 185, 10, 60.74, 60.02},
		{300, 190, 185, 316.2, 42.08, 41.78},
	}
	for _, test := range tests {
		w := water(test.waterM, sand)
		path := Path{RangeM: test.rangeM, SourceDepthM: 6, ReceiverDepthM: test.receiverM}
		toneDB := toneLoss(w, path, test.hz)
		bandDB := loss(t, Wavenumber{}, w, path, test.hz)
		checkNear(t, fmt.Sprint("tone ", test), toneDB, test.toneDB, toleranceDB)
		checkNear(t, fmt.Sprint("band ", test), bandDB, test.bandDB, toleranceDB)
		t.Logf("%v: off by %.3f and %.3f dB", test, toneDB-test.toneDB, bandDB-test.bandDB)
	}
}

// A seabed that differs only in its density ratio w reflects (w − 1)/(w + 1) at every angle, so images are exact.
func TestImagesAreExactOverADenseSeabed(t *testing.T) {
	w := water(40, Seabed{SoundSpeedRatio: 1, DensityRatio: 3})
	path := Path{SweepM: []float64{150, 170}, SourceDepthM: 5, ReceiverDepthM: 40}
	for _, hz := range []float64{16, 63, 125} {
		images := loss(t, Images{DepthSpread: 0.2}, w, path, hz)
		fullWave := loss(t, Wavenumber{DepthSpread: 0.2}, w, path, hz)
		checkNear(t, fmt.Sprint(hz, " Hz"), images, fullWave, 0.05)
	}
}

func TestLayersAndProfiles(t *testing.T) {
	const toleranceDB = 0.01
	path := Path{RangeM: 400, SourceDepthM: 6, ReceiverDepthM: 45}

	// A top layer that is like water only makes the water deeper.
	layered := water(50, transparent)
	layered.Strata = []Stratum{{DepthM: 12, Seabed: sand}, {DepthM: 30, Seabed: sand}}
	checkNear(t, "layers", toneLoss(layered, path, 80), toneLoss(water(62, sand), path, 80), toleranceDB)

	// A step in the profile is equivalent to a seabed of that speed.
	stepped := Water{DepthM: 90, Seabed: transparent, Profile: []Sounding{{0, 1500}, {50, 1500}, {50.001, 1560}}}
	fastSeabed := water(50, Seabed{SoundSpeedRatio: 1.04, DensityRatio: 1})
	checkNear(t, "a step", toneLoss(stepped, path, 80), toneLoss(fastSeabed, path, 80), toleranceDB)

	// The source and the hydrophone can change places.
	summer := Water{DepthM: 50, Seabed: sand, Profile: []Sounding{{0, 1520}, {10, 1520}, {25, 1485}}}
	reversed := Path{RangeM: 400, SourceDepthM: 45, ReceiverDepthM: 6}
	checkNear(t, "reciprocity", toneLoss(summer, path, 200), toneLoss(summer, reversed, 200), toleranceDB)
}

func TestSpreadAndRoughness(t *testing.T) {
	const toleranceDB = 0.005
	w := water(500, transparent)
	w.WindMPS = 15
	path := Path{RangeM: 400, SourceDepthM: 2, ReceiverDepthM: 300}

	// At low frequencies the power is proportional to the mean square of the source depth.
	gainDB := loss(t, Images{}, w, path, 10) - loss(t, Images{DepthSpread: 0.3}, w, path, 10)
	checkNear(t, "spread", gainDB, 10*math.Log10(1.09), toleranceDB)

	// Two incoherent rays add to 2/r². Under a flat surface, 630 Hz would lie in a null.
	checkNear(t, "roughness", loss(t, Images{Rough: true}, w, path, 630), 10*math.Log10(500*500/2), toleranceDB)
}

func TestHybridBlendsTheTwoModels(t *testing.T) {
	w := water(50, sand)
	path := Path{RangeM: 200, SourceDepthM: 6, ReceiverDepthM: 45}
	for hz, imagesWeight := range map[float64]float64{16: 0, 25: 0, 31.5: 0.25, 40: 0.5, 50: 0.75, 63: 1} {
		fullWave := loss(t, Wavenumber{}, w, path, hz)
		images := loss(t, Images{}, w, path, hz)
		want := (1-imagesWeight)*fullWave + imagesWeight*images
		checkNear(t, fmt.Sprint(hz, " Hz"), loss(t, Hybrid{CrossoverHz: 40}, w, path, hz), want, 1e-9)
	}
}

// BenchmarkHybridPass times the losses of a pass with three hydrophones and five windows, once the fields are cached.
func BenchmarkHybridPass(b *testing.B) {
	const windows = 5
	w := water(50, sand)
	pass := func() {
		for _, receiverM := range []float64{15, 30, 45} {
			path := Path{SweepM: []float64{300, 305, 310, 315, 320}, SourceDepthM: 6, ReceiverDepthM: receiverM}
			for range windows {
				for band := range acoustics.Band(38) {
					loss(b, Hybrid{CrossoverHz: 250}, w, path, band.CentreHz())
				}
			}
		}
	}
	pass()
	for b.Loop() {
		pass()
	}
}
