package propagation

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// SmoothedImages is the smoothed semi-coherent image method (SSCI) of Yubero et
// al. (doi:10.1121/10.0036140): the direct path, the first bounce off the seabed
// and the trapped sound, each with its surface image. The formulas were taken
// from the uwacan package, not from the paper.
type SmoothedImages struct{}

// Loss combines a law for low frequencies with one for high frequencies.
func (SmoothedImages) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	const minRangeM = 1e-3 // the trapped term is 0/0 directly under the source
	rangeM := max(p.RangeM, minRangeM)

	directM := p.SlantRangeM()
	sinDirect := p.ReceiverDepthM / directM

	bounce := Path{RangeM: rangeM, ReceiverDepthM: 2*w.DepthM - p.ReceiverDepthM}
	bounceM := bounce.SlantRangeM()
	sinBounce := bounce.ReceiverDepthM / bounceM
	reflection := w.Seabed.Reflection(bounce.Depression())
	reflectance := real(reflection)*real(reflection) + imag(reflection)*imag(reflection)

	// The trapped sound travels at grazing angles from minAngle to maxAngle.
	maxAngle := w.Seabed.CriticalAngle()
	minAngle := min(maxAngle, math.Atan(2*w.DepthM/rangeM))

	// At low frequencies each term is a dipole's, and grows with (kd sin θ)².
	direct := 4 * sinDirect * sinDirect / (directM * directM)
	reflected := 4 * reflectance * sinBounce * sinBounce / (bounceM * bounceM)
	trapped := (2*maxAngle - 2*minAngle - math.Sin(2*maxAngle) + math.Sin(2*minAngle)) / (rangeM * w.DepthM)
	edgeRatio := math.Pow(10, 0.1)
	bandMean := (1 + edgeRatio + 1/edgeRatio) / 3 // the mean of (f/centre)² over the band
	kd := w.Wavenumber(b) * p.SourceDepthM
	low := bandMean * kd * kd * (direct + reflected + trapped)

	// At high frequencies the surface image doubles the power of each term.
	high := 2/(directM*directM) + 2*reflectance/(bounceM*bounceM) + 2*(maxAngle-minAngle)/(rangeM*w.DepthM)
	return acoustics.Power(math.Hypot(1/low, 1/high)).Level(), nil
}
