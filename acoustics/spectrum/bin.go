package spectrum

import "github.com/passby/passby/acoustics"

// Bin returns the level, in dB re 1 µPa²/Hz, of the bin at hz of a density from
// [Analyzer.Density]. It is unknown beyond the ends of the curve.
func (c Calibration) Bin(hz float64, density acoustics.Power) acoustics.Level {
	switch {
	case len(c.Curve) == 0:
		return density.Level() + c.FullScale
	case hz < c.Curve[0].Hz || hz > c.Curve[len(c.Curve)-1].Hz:
		return acoustics.Unknown()
	}
	return density.Level() + c.FullScale + c.offsetAt(hz)
}
