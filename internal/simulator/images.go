package simulator

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

// faintest is the amplitude, relative to the direct path, below which images are left out.
const faintest = 0.01

// arrival is what reaches a hydrophone along one path at one instant.
type arrival struct {
	// emittedS is when the sound left the source, since CPA.
	emittedS float64
	// gain is the pressure relative to that at 1 m.
	gain complex128
}

// link is the geometry of one ship and one hydrophone.
type link struct {
	water *Water
	ship  *Ship
	// The hydrophone lies aheadM and starboardM from the source's place at CPA.
	aheadM, starboardM, depthM float64
}

func newLink(w *Water, ship *Ship, h Hydrophone) link {
	ahead, starboard := ship.axes()
	place := r2.Vec{X: h.EastM, Y: h.NorthM}
	return link{w, ship, r2.Dot(place, ahead), r2.Dot(place, starboard) + ship.AbeamM, h.DepthM}
}

// pathM returns the length of the path by which sound arrives, at a time since
// CPA, from an image that is belowM deeper than the hydrophone. With M the Mach
// number and x how far the image is past the hydrophone by then, it solves
// r² = (x − Mr)² + y² + z².
func (l *link) pathM(sinceCPAS, belowM float64) float64 {
	speedMPS := l.ship.SpeedKn * transit.Knot
	x, mach := speedMPS*sinceCPAS-l.aheadM, speedMPS/l.water.SoundSpeedMPS
	q := 1 - mach*mach
	return (math.Sqrt(x*x+q*(l.starboardM*l.starboardM+belowM*belowM)) - mach*x) / q
}

// arrival returns the sound of one image at a time since CPA. The images lie at
// depths 2nH + side × d, with side 1 or −1. Each has met the seabed |n| times,
// and the surface, which inverts, so often that its sign is side × (−1)ⁿ.
func (l *link) arrival(sinceCPAS float64, n int, side float64) arrival {
	belowM := 2*float64(n)*l.water.DepthM + side*l.ship.SourceDepthM() - l.depthM
	r := l.pathM(sinceCPAS, belowM)
	emittedS := sinceCPAS - r/l.water.SoundSpeedMPS
	gain := complex(side*l.ship.loudness(emittedS)/r, 0)
	if n != 0 {
		bounce := -l.water.Seabed.reflection(math.Abs(belowM) / r)
		for range max(n, -n) {
			gain *= bounce
		}
	}
	return arrival{emittedS, gain}
}

// bounces returns the most seabed reflections that an image worth hearing has,
// at a time since CPA.
func (l *link) bounces(sinceCPAS float64) int {
	power := func(sin float64) float64 {
		r := l.water.Seabed.reflection(sin)
		return real(r)*real(r) + imag(r)*imag(r)
	}
	// A soft seabed lets one angle through, but reflects steeper ones again.
	least := power(1)
	directM := l.pathM(sinceCPAS, l.ship.SourceDepthM()-l.depthM)
	for n := 1; ; n++ {
		belowM := 2*float64(n)*l.water.DepthM - l.ship.SourceDepthM() - l.depthM
		r := l.pathM(sinceCPAS, belowM)
		if !(math.Pow(max(power(belowM/r), least), float64(n)/2)*directM/r >= faintest) {
			return n - 1
		}
	}
}

// stepsPerSecond is how often the paths are computed. Between, they are
// interpolated, which at 20 kn and 100 m errs by a third of a microsecond.
const stepsPerSecond = 16

// add adds the ship's sound to dst, which is one second from a time since CPA.
func (l *link) add(dst []float32, src source, sinceCPAS float64) {
	rateHz := len(dst)
	first, last := l.bounces(sinceCPAS), l.bounces(sinceCPAS+1)
	for n := -max(first, last); n <= max(first, last); n++ {
		for _, side := range [...]float64{1, -1} {
			// An image that joins or leaves does so over a step, without a click.
			from := l.arrival(sinceCPAS, n, side)
			if max(n, -n) > first {
				from.gain = 0
			}
			for step := range stepsPerSecond {
				i, j := step*rateHz/stepsPerSecond, (step+1)*rateHz/stepsPerSecond
				to := l.arrival(sinceCPAS+float64(j)/float64(rateHz), n, side)
				if j == rateHz && max(n, -n) > last {
					to.gain = 0
				}
				if from.gain != 0 || to.gain != 0 {
					src.add(dst[i:j], rateHz, from, to)
				}
				from = to
			}
		}
	}
}
