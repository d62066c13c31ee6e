package propagation_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// The expected values were computed for d = 6 m over medium sand by an independent implementation.
func TestSmoothedImages(t *testing.T) {
	sand, _ := propagation.SeabedNamed("medium-sand")
	for _, c := range [][5]float64{
		{200, 50, 45, 10, 58.40}, {200, 50, 45, 100, 40.49}, {200, 50, 45, 315, 39.46}, {500, 50, 45, 10, 62.02},
		{500, 50, 45, 100, 44.29}, {300, 190, 185, 10, 59.99}, {300, 190, 185, 315, 45.62},
	} {
		b, _ := acoustics.BandAt(c[3])
		got, _ := propagation.SmoothedImages{}.Loss(propagation.Water{DepthM: c[1], SoundSpeedMPS: 1500, Seabed: sand}, propagation.Path{RangeM: c[0], SourceDepthM: 6, ReceiverDepthM: c[2]}, b)
		if !(math.Abs(float64(got)-c[4]) <= 0.005) {
			t.Errorf("%v: got %.3f dB", c, got)
		}
	}
}

// The expected values sum formulas A.2 and A.7 of ISO 17208-2 over 4,000 frequencies in each band.
func TestExactFormulasAreBandMeans(t *testing.T) {
	const tolDB, n = 0.001, 4000
	w, p := propagation.Water{SoundSpeedMPS: 1500}, propagation.Path{RangeM: 100, SourceDepthM: 4, ReceiverDepthM: 58}
	r, r1, r2 := math.Hypot(100, 58), math.Hypot(100, 54), math.Hypot(100, 62)
	for b := range acoustics.Bands {
		lower, upper := b.EdgesHz()
		sums := map[propagation.LloydsMirror]float64{}
		for i := range n {
			k := 2 * math.Pi * (lower + (float64(i)+0.5)/n*(upper-lower)) / 1500
			sums[propagation.FormulaA6] += math.Pow(cmplx.Abs(cmplx.Rect(1/r1, -k*r1)-cmplx.Rect(1/r2, -k*r2)), 2)
			sums[propagation.FormulaA7] += math.Pow(2*math.Sin(k*4*58/r)/r, 2)
		}
		for formula, sum := range sums {
			if got, _ := formula.Loss(w, p, b); !(math.Abs(float64(got)+10*math.Log10(sum/n)) <= tolDB) {
				t.Errorf("formula %d at %v: got %.4f dB, want %.4f", formula, b, got, -10*math.Log10(sum/n))
			}
		}
	}
}
