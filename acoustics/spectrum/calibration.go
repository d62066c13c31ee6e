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
	// Curve, if there is one, is added to FullScale at each frequency. Its
	// points ascend in frequency and are joined by straight lines over
	// logarithmic frequency. It is never extrapolated.
	Curve []Point `json:"Curve,omitempty"`
}

// Point is one point of a calibration curve.
type Point struct {
	Hz     float64         `json:"Hz"`
	Offset acoustics.Level `json:"Offset"`
}

// Covers reports whether the calibration is known over the whole of band b.
func (c Calibration) Covers(b acoustics.Band) bool {
	lower, upper := b.EdgesHz()
	return len(c.Curve) == 0 || c.Curve[0].Hz <= lower && upper <= c.Curve[len(c.Curve)-1].Hz
}

// offsetAt returns the curve's value at hz, held at its ends for the sake of
// a bin whose centre lies just outside a band that it overlaps.
func (c Calibration) offsetAt(hz float64) acoustics.Level {
	i := sort.Search(len(c.Curve), func(i int) bool { return c.Curve[i].Hz >= hz })
	switch i {
	case 0:
		return c.Curve[0].Offset
	case len(c.Curve):
		return c.Curve[i-1].Offset
	}
	p, q := c.Curve[i-1], c.Curve[i]
	share := hz / q.Hz // from 0 Hz, which has no logarithm
	if p.Hz > 0 {
		share = math.Log(hz/p.Hz) / math.Log(q.Hz/p.Hz)
	}
	return p.Offset + acoustics.Level(share)*(q.Offset-p.Offset)
}
