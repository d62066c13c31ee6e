package propagation

import (
	"math"
	"math/cmplx"

	"github.com/passby/passby/acoustics"
)

// LloydsMirror is spherical spreading from a source under the surface of deep
// water, by one of the formulas of ISO 17208-2.
type LloydsMirror int

// The formulas.
const (
	// Formula3 holds for the mean over depression angles of 15°, 30° and 45°.
	Formula3 LloydsMirror = iota
	// FormulaA6 is exact, and FormulaA7 its form far from the source. Both are
	// averaged in power over the band, because at one frequency they have nulls.
	FormulaA6
	FormulaA7
	// FormulaA8 and FormulaA9 are smooth.
	FormulaA8
	FormulaA9
)

// Loss returns 20 lg r plus the formula's correction.
func (f LloydsMirror) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	r := p.SlantRangeM()
	k := w.Wavenumber(b)
	x := k * p.SourceDepthM * math.Sin(p.Depression()) // kd sin θ
	// factor is the gain in power from the surface image.
	var factor float64
	switch f {
	case Formula3:
		factor = float64((-SurfaceCorrection(k * p.SourceDepthM)).Power())
	case FormulaA6:
		direct := math.Hypot(p.RangeM, p.ReceiverDepthM-p.SourceDepthM)
		mirrored := math.Hypot(p.RangeM, p.ReceiverDepthM+p.SourceDepthM)
		interference := 2 * bandMeanCos(k*(mirrored-direct)) / (direct * mirrored)
		factor = r * r * (1/(direct*direct) + 1/(mirrored*mirrored) - interference)
	case FormulaA7:
		factor = 2 - 2*bandMeanCos(2*x)
	case FormulaA8:
		factor = 2
		if x <= 3*math.Pi/4 {
			factor = 4 * math.Sin(x) * math.Sin(x)
		}
	case FormulaA9:
		factor = dipoleFactor(x)
	}
	return -acoustics.Power(factor / (r * r)).Level(), nil
}

// The midpoint of a band's edges, and half of its width, as multiples of its centre frequency.
var (
	bandMidpoint  = math.Cosh(math.Ln10 / 20)
	bandHalfWidth = math.Sinh(math.Ln10 / 20)
)

// bandMeanCos returns the mean over a band of the cosine of a phase that is
// proportional to frequency, given the phase at the band's centre.
func bandMeanCos(phase float64) float64 {
	spread := phase * bandHalfWidth
	if spread == 0 {
		return 1
	}
	return real(cmplx.Rect(math.Sin(spread)/spread, phase*bandMidpoint))
}

// SurfaceCorrection returns what to add to a radiated noise level, averaged over
// depression angles of 15°, 30° and 45°, to give a source level. kd is the
// wavenumber times the source depth (ISO 17208-2, formula 3).
func SurfaceCorrection(kd float64) acoustics.Level {
	kd2 := kd * kd
	return -acoustics.Power((14*kd2 + 2*kd2*kd2) / (14 + 2*kd2 + kd2*kd2)).Level()
}
