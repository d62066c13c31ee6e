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
	r, k := p.SlantRangeM(), w.Wavenumber(b)
	x := k * p.SourceDepthM * math.Sin(p.Depression())
	var factor float64
	switch f {
	case Formula3:
		factor = float64((-SurfaceCorrection(k * p.SourceDepthM)).Power())
	case FormulaA6:
		r1, r2 := math.Hypot(p.RangeM, p.ReceiverDepthM-p.SourceDepthM), math.Hypot(p.RangeM, p.ReceiverDepthM+p.SourceDepthM)
		factor = r * r * (1/(r1*r1) + 1/(r2*r2) - 2*real(bandPhasor(k*(r2-r1)))/(r1*r2))
	case FormulaA7:
		factor = 2 - 2*real(bandPhasor(2*x))
	case FormulaA8:
		if factor = 2; x <= 3*math.Pi/4 {
			factor = 4 * math.Sin(x) * math.Sin(x)
		}
	case FormulaA9:
		factor = dipoleFactor(x)
	}
	return -acoustics.Power(factor / (r * r)).Level(), nil
}

// A band's edges, as multiples of its centre, have this mean and half this width.
var bandMiddle, bandHalfWidth = math.Cosh(math.Ln10 / 20), math.Sinh(math.Ln10 / 20)

// bandPhasor returns the mean over a band of exp(iφ), for a phase that is φ at
// the centre and proportional to frequency.
func bandPhasor(phi float64) complex128 {
	if spread := phi * bandHalfWidth; spread != 0 {
		return cmplx.Rect(math.Sin(spread)/spread, phi*bandMiddle)
	}
	return 1
}

// SurfaceCorrection returns what turns a radiated noise level, averaged over
// depression angles of 15°, 30° and 45°, into a source level. kd is the
// wavenumber times the source depth (ISO 17208-2, formula 3).
func SurfaceCorrection(kd float64) acoustics.Level {
	s := kd * kd
	return -acoustics.Power((14*s + 2*s*s) / (14 + 2*s + s*s)).Level()
}
