package propagation

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// SmoothedImages is the smoothed semi-coherent image method (SSCI) of Yubero et
// al. (doi:10.1121/10.0036140): the direct path, the first bounce off the seabed
// and the trapped sound, each with its surface image. The formulas are second
// hand, from the uwacan package.
type SmoothedImages struct{}

// Loss joins a law for low frequencies with one for high frequencies.
func (SmoothedImages) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	x, h := max(p.RangeM, 1e-3), w.DepthM // the trapped term is 0/0 straight overhead
	bounce := Path{RangeM: x, ReceiverDepthM: 2*h - p.ReceiverDepthM}
	r1, r2 := p.SlantRangeM(), bounce.SlantRangeM()
	sin1, sin2 := p.ReceiverDepthM/r1, bounce.ReceiverDepthM/r2
	r := w.Seabed.Reflection(bounce.Depression())
	gain := real(r)*real(r) + imag(r)*imag(r)
	psi := w.Seabed.CriticalAngle()
	least := min(psi, math.Atan(2*h/x))

	ratio := math.Pow(10, 0.1)
	kd, bandMean := w.Wavenumber(b)*p.SourceDepthM, (1+ratio+1/ratio)/3
	low := bandMean * kd * kd * (4*sin1*sin1/(r1*r1) + 4*gain*sin2*sin2/(r2*r2) + (2*psi-2*least-math.Sin(2*psi)+math.Sin(2*least))/(x*h))
	high := 2/(r1*r1) + 2*gain/(r2*r2) + 2*(psi-least)/(x*h)
	return acoustics.Power(math.Hypot(1/low, 1/high)).Level(), nil
}
