package propagation

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/passby/passby/acoustics"
)

var (
	sand, _ = SeabedNamed("medium-sand")
	nothing = Seabed{SoundSpeedRatio: 1, DensityRatio: 1}
)

func loss(t testing.TB, m Model, w Water, p Path, hz float64) float64 {
	t.Helper()
	b, _ := acoustics.BandAt(hz)
	l, err := m.Loss(w, p, b)
	if err != nil {
		t.Fatal(err)
	}
	return float64(l)
}

func within(t *testing.T, what string, got, want, tol float64) {
	if t.Helper(); !(math.Abs(got-want) <= tol) {
		t.Errorf("%s: got %.3f, want %.3f ± %v", what, got, want, tol)
	}
}

// tone returns the full wave's pressure at one frequency.
func tone(w Water, p Path, hz float64) (pressure complex128) {
	newHankel(newWaveguide(w, p.ReceiverDepthM, []float64{p.SourceDepthM}), []float64{p.RangeM}, hz).pressures(hz, func(_ int, p []complex128) { pressure = p[0] })
	return pressure
}

func decibels(pressure complex128) float64 { return -20 * math.Log10(cmplx.Abs(pressure)) }

func TestWithoutASeabedBothGiveFormulaA6(t *testing.T) {
	const tolDB = 0.05
	w := Water{DepthM: 100, SoundSpeedMPS: 1500, Seabed: nothing}
	for _, rangeM := range []float64{0, 55, 200, 1500} {
		for _, sourceM := range []float64{0.7, 6.3, 17} {
			p := Path{RangeM: rangeM, SourceDepthM: sourceM, ReceiverDepthM: 54}
			for b := range acoustics.Bands {
				want := loss(t, FormulaA6, w, p, b.CentreHz())
				within(t, fmt.Sprint("images ", p, b), loss(t, Images{}, w, p, b.CentreHz()), want, tolDB)
				if b%5 == 0 && b <= 15 {
					within(t, fmt.Sprint("wavenumber ", p, b), loss(t, Wavenumber{}, w, p, b.CentreHz()), want, tolDB)
				}
			}
		}
	}
}

// The expected values are an independent wavenumber integration's, for d = 6 m over medium sand.
func TestFullWave(t *testing.T) {
	t.Parallel()
	const tolDB = 0.3
	for _, c := range [][6]float64{
		{200, 50, 45, 10, 53.46, 53.36}, {200, 50, 45, 100, 42.03, 39.51}, {200, 50, 45, 316.2, 37.11, 37.96}, {500, 50, 45, 10, 69.91, 68.38},
		{500, 50, 45, 100, 40.64, 42.18}, {300, 190, 185, 10, 60.74, 60.02}, {300, 190, 185, 316.2, 42.08, 41.78},
	} {
		w, p := Water{DepthM: c[1], SoundSpeedMPS: 1500, Seabed: sand}, Path{RangeM: c[0], SourceDepthM: 6, ReceiverDepthM: c[2]}
		one, band := decibels(tone(w, p, c[3])), loss(t, Wavenumber{}, w, p, c[3])
		within(t, fmt.Sprint("tone ", c), one, c[4], tolDB)
		within(t, fmt.Sprint("band ", c), band, c[5], tolDB)
		t.Logf("%v: off by %.3f and %.3f dB", c[:4], one-c[4], band-c[5])
	}
}

// A seabed that differs only in density reflects (w − 1)/(w + 1) at every angle, so that images are exact.
func TestImagesAreExactOverADenseSeabed(t *testing.T) {
	w, p := Water{DepthM: 40, SoundSpeedMPS: 1500, Seabed: Seabed{SoundSpeedRatio: 1, DensityRatio: 3}}, Path{SweepM: []float64{150, 170}, SourceDepthM: 5, ReceiverDepthM: 40}
	for _, hz := range []float64{16, 63, 125} {
		within(t, fmt.Sprint(hz, " Hz"), loss(t, Images{DepthSpread: 0.2}, w, p, hz), loss(t, Wavenumber{DepthSpread: 0.2}, w, p, hz), 0.05)
	}
}

func TestLayersAndProfiles(t *testing.T) {
	p := Path{RangeM: 400, SourceDepthM: 6, ReceiverDepthM: 45}
	// A top layer that is like water only makes the water deeper.
	layered := Water{DepthM: 50, SoundSpeedMPS: 1500, Seabed: nothing, Strata: []Stratum{{12, sand}, {30, sand}}}
	within(t, "layers", decibels(tone(layered, p, 80)), decibels(tone(Water{DepthM: 62, SoundSpeedMPS: 1500, Seabed: sand}, p, 80)), 0.01)
	// A step in the profile is a seabed of that speed, and source and hydrophone can change places.
	stepped := Water{DepthM: 90, Seabed: nothing, Profile: []Sounding{{0, 1500}, {50, 1500}, {50.001, 1560}}}
	faster := Water{DepthM: 50, SoundSpeedMPS: 1500, Seabed: Seabed{SoundSpeedRatio: 1.04, DensityRatio: 1}}
	within(t, "a step", decibels(tone(stepped, p, 80)), decibels(tone(faster, p, 80)), 0.01)
	summer := Water{DepthM: 50, Seabed: sand, Profile: []Sounding{{0, 1520}, {10, 1520}, {25, 1485}}}
	within(t, "reciprocity", decibels(tone(summer, p, 200)), decibels(tone(summer, Path{RangeM: 400, SourceDepthM: 45, ReceiverDepthM: 6}, 200)), 0.01)
}

// At low frequency the power goes with the mean square of the depth, and with no coherence two rays add to 2/r².
func TestSpreadAndRoughness(t *testing.T) {
	w, p := Water{DepthM: 500, SoundSpeedMPS: 1500, Seabed: nothing, WindMPS: 15}, Path{RangeM: 400, SourceDepthM: 2, ReceiverDepthM: 300}
	within(t, "spread", loss(t, Images{}, w, p, 10)-loss(t, Images{DepthSpread: 0.3}, w, p, 10), 10*math.Log10(1.09), 0.005)
	within(t, "roughness", loss(t, Images{Rough: true}, w, p, 630), 10*math.Log10(500*500/2), 0.005) // in a null of the flat sea
}

func TestHybridFadesFromOneToTheOther(t *testing.T) {
	w, p := Water{DepthM: 50, SoundSpeedMPS: 1500, Seabed: sand}, Path{RangeM: 200, SourceDepthM: 6, ReceiverDepthM: 45}
	for hz, share := range map[float64]float64{16: 0, 25: 0, 31.5: 0.25, 40: 0.5, 50: 0.75, 63: 1} {
		within(t, fmt.Sprint(hz, " Hz"), loss(t, Hybrid{CrossoverHz: 40}, w, p, hz), (1-share)*loss(t, Wavenumber{}, w, p, hz)+share*loss(t, Images{}, w, p, hz), 1e-9)
	}
}

func TestRefusals(t *testing.T) {
	w, table := Water{DepthM: 50, SoundSpeedMPS: 1500, Seabed: sand}, Table{Curves: []Curve{{"a", 10, []float64{100, 200}, []acoustics.Level{40, 46}}}}
	within(t, "a table", loss(t, table, w, Path{Hydrophone: "a", RangeM: 125}, 100), 41.5, 1e-9)
	within(t, "its ends", loss(t, table, w, Path{Hydrophone: "a", SweepM: []float64{100, 200}}, 100), 42.037, 1e-3)
	for i, c := range []struct {
		m Model
		p Path
		b acoustics.Band
	}{
		{table, Path{Hydrophone: "a", RangeM: 99.9}, 10}, {table, Path{Hydrophone: "a", SweepM: []float64{150, 201}}, 10},
		{table, Path{Hydrophone: "b", RangeM: 150}, 10}, {table, Path{Hydrophone: "a", RangeM: 150}, 11},
		{Wavenumber{}, Path{RangeM: 1601, SourceDepthM: 6, ReceiverDepthM: 45}, 0}, {Wavenumber{}, Path{RangeM: 100, SourceDepthM: 6, ReceiverDepthM: 45}, 21},
	} {
		if l, err := c.m.Loss(w, c.p, c.b); !errors.Is(err, ErrNoLoss) {
			t.Errorf("case %d: got %v, %v", i, l, err)
		}
	}
}

// The expected values are from table IV of Francois and Garrison's paper, in three digits.
func TestFrancoisGarrison(t *testing.T) {
	for hz, want := range map[float64]float64{2000: 0.123, 20000: 3.35, 100000: 33.6} {
		within(t, fmt.Sprint(hz, " Hz"), 1000*Chemistry{10, 35, 8}.Absorption(hz, 0)/want, 1, 0.004)
	}
}

// BenchmarkHybridPass is the loss of a pass of three hydrophones and five windows, once the fields are there.
func BenchmarkHybridPass(b *testing.B) {
	w := Water{DepthM: 50, SoundSpeedMPS: 1500, Seabed: sand}
	pass := func() {
		for i := range 15 {
			for band := range acoustics.Band(38) {
				loss(b, Hybrid{CrossoverHz: 250}, w, Path{SweepM: []float64{300, 305, 310, 315, 320}, SourceDepthM: 6, ReceiverDepthM: float64(15 + i/5*15)}, band.CentreHz())
			}
		}
	}
	pass()
	for b.Loop() {
		pass()
	}
}
