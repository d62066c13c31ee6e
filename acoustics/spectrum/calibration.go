package spectrum

import (
	"math"
	"sort"

	"github.com/passby/passby/acoustics"
)

// Calibration turns digital samples, which lie between −1 and 1, into pressure.
type Calibration struct {
	// FullScale is the level in dB re 1 µPa of a sample of 1.
	FullScale acoustics.Level `json:"FullScale"`
	// Curve, if there is one, is added to FullScale at each frequency. Its points are in ascending
	// order of frequency. It is interpolated linearly in the logarithm of frequency, and never extrapolated.
	Curve []Point `json:"Curve,omitempty"`
}

// Point is one point of a calibration curve.
type Point struct {
	Hz     float64         `json:"Hz"`
	Offset acoustics.Level `json:"Offset"`
}

// Covers reports whether the calibration is known over the whole of band b.
func (c Calibration) Covers(b acoustics.Band) bool {
	if len(c.Curve) == 0 {
		return true
	}
	lowerHz, upperHz := b.EdgesHz()
	return c.Curve[0].Hz <= lowerHz && upperHz <= c.Curve[len(c.Curve)-1].Hz
}

// Bin returns the calibrated level, in dB re 1 µPa²/Hz, of one bin from [Analyzer.Density].
// hz is the bin's frequency. The level is unknown beyond the ends of the curve.
func (c Calibration) Bin(hz float64, density acoustics.Power) acoustics.Level {
	if len(c.Curve) == 0 {
		return density.Level() + c.FullScale
	}
	if hz < c.Curve[0].Hz || hz > c.Curve[len(c.Curve)-1].Hz {
		return acoustics.Unknown()
	}
	return density.Level() + c.FullScale + c.offsetAt(hz)
}

// offsetAt returns the curve's value at hz. Beyond either end it returns the value at that end,
// because the centre of a bin may lie just outside a band that the bin overlaps.
func (c Calibration) offsetAt(hz float64) acoustics.Level {
	i := sort.Search(len(c.Curve), func(i int) bool { return c.Curve[i].Hz >= hz })
	if i == 0 {
		return c.Curve[0].Offset
	}
	if i == len(c.Curve) {
		return c.Curve[i-1].Offset
	}
	below, above := c.Curve[i-1], c.Curve[i]
	fraction := hz / above.Hz // 0 Hz has no logarithm, so a segment that starts there is linear in frequency
	if below.Hz > 0 {
		fraction = math.Log(hz/below.Hz) / math.Log(above.Hz/below.Hz)
	}
	return below.Offset + acoustics.Level(fraction)*(above.Offset-below.Offset)
}
