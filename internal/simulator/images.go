package simulator

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

// minRelativeAmplitude is the amplitude, relative to the direct path, below which images are left out.
const minRelativeAmplitude = 0.01

// stepsPerSecond is how often the paths are computed. Between steps they are
// interpolated, which at 20 kn and 100 m is wrong by a third of a microsecond.
const stepsPerSecond = 16

// image is the source, or one of its mirror images in the surface and the seabed.
// It lies at the depth 2 × order × H + side × d, where H is the depth of the water and
// d that of the source. Its sound is reflected |order| times by the seabed. The surface
// inverts the sound at each reflection, which gives it the sign side × (−1)^order.
type image struct {
	order int
	side  float64 // 1 or −1
}

// directPath is the image that is the source itself.
var directPath = image{order: 0, side: 1}

func (i image) seabedBounces() int { return max(i.order, -i.order) }

// arrival is what reaches a hydrophone along one path at one instant.
type arrival struct {
	// emittedS is when the sound left the source, in seconds since CPA.
	emittedS float64
	// gain is the pressure relative to that at 1 m.
	gain complex128
}

// geometry places one hydrophone relative to one ship. Its methods take times in seconds since CPA.
type geometry struct {
	water *Water
	ship  *Ship
	// The hydrophone lies aheadM and starboardM from the position of the source at CPA.
	aheadM, starboardM, depthM float64
}

func newGeometry(w *Water, ship *Ship, h Hydrophone) geometry {
	ahead, starboard := ship.axes()
	position := r2.Vec{X: h.EastM, Y: h.NorthM}
	return geometry{
		water:      w,
		ship:       ship,
		aheadM:     r2.Dot(position, ahead),
		starboardM: r2.Dot(position, starboard) + ship.AbeamM,
		depthM:     h.DepthM,
	}
}

// verticalM returns how much deeper than the hydrophone an image is.
func (g *geometry) verticalM(i image) float64 {
	return 2*float64(i.order)*g.water.DepthM + i.side*g.ship.SourceDepthM() - g.depthM
}

// pathM returns the length r of the path of the sound that arrives at timeS, from an
// image that is verticalM deeper than the hydrophone. It solves r² = (x − Mr)² + y² + z²,
// where M is the Mach number, and x is how far the image is past the hydrophone at timeS.
func (g *geometry) pathM(timeS, verticalM float64) float64 {
	speedMPS := g.ship.SpeedKn * transit.Knot
	x := speedMPS*timeS - g.aheadM
	mach := speedMPS / g.water.SoundSpeedMPS
	beta2 := 1 - mach*mach
	offTrack2 := g.starboardM*g.starboardM + verticalM*verticalM // y² + z²
	return (math.Sqrt(x*x+beta2*offTrack2) - mach*x) / beta2
}

// arrival returns the sound that arrives from an image at timeS.
func (g *geometry) arrival(timeS float64, i image) arrival {
	verticalM := g.verticalM(i)
	pathM := g.pathM(timeS, verticalM)
	emittedS := timeS - pathM/g.water.SoundSpeedMPS
	gain := complex(i.side*g.ship.envelope(emittedS)/pathM, 0)
	if i.order != 0 {
		perOrder := -g.water.Seabed.reflection(math.Abs(verticalM) / pathM)
		for range i.seabedBounces() {
			gain *= perOrder
		}
	}
	return arrival{emittedS: emittedS, gain: gain}
}

// maxOrder returns the highest order of image that is not negligible at timeS.
func (g *geometry) maxOrder(timeS float64) int {
	// A soft seabed reflects almost nothing at one angle, but more at steeper angles.
	// The reflectance at normal incidence is a floor, so that the search does not stop there.
	minReflectance := g.water.Seabed.reflectance(1)
	directM := g.pathM(timeS, g.verticalM(directPath))
	for order := 1; ; order++ {
		verticalM := g.verticalM(image{order: order, side: -1}) // the nearest image of this order
		pathM := g.pathM(timeS, verticalM)
		reflectance := max(g.water.Seabed.reflectance(verticalM/pathM), minReflectance)
		relativeAmplitude := math.Pow(reflectance, float64(order)/2) * directM / pathM
		if !(relativeAmplitude >= minRelativeAmplitude) {
			return order - 1
		}
	}
}

// addSecond adds the ship's sound to dst, which holds the second that begins at startS.
func (g *geometry) addSecond(dst []float32, src source, startS float64) {
	rateHz := len(dst)
	orderAtStart := g.maxOrder(startS)
	orderAtEnd := g.maxOrder(startS + 1)
	highest := max(orderAtStart, orderAtEnd)
	for order := -highest; order <= highest; order++ {
		for _, side := range [...]float64{1, -1} {
			// An image that appears or disappears in this second fades over one step, to avoid a click.
			img := image{order: order, side: side}
			from := g.arrival(startS, img)
			if img.seabedBounces() > orderAtStart {
				from.gain = 0
			}
			for step := range stepsPerSecond {
				begin := step * rateHz / stepsPerSecond
				end := (step + 1) * rateHz / stepsPerSecond
				to := g.arrival(startS+float64(end)/float64(rateHz), img)
				if end == rateHz && img.seabedBounces() > orderAtEnd {
					to.gain = 0
				}
				if from.gain != 0 || to.gain != 0 {
					src.addPath(dst[begin:end], rateHz, from, to)
				}
				from = to
			}
		}
	}
}
