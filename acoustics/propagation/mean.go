package propagation

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// powerFunc returns the received power, relative to that at 1 m, for a horizontal range and a source depth.
type powerFunc func(rangeM, sourceM float64) (float64, error)

// meanLoss returns the loss of the power averaged over a path's sweep, and over a
// normal distribution of source depths by three-point Gauss–Hermite quadrature.
// depthSpread is the standard deviation of the depth, as a fraction of the depth.
func meanLoss(p Path, depthSpread float64, powerAt powerFunc) (acoustics.Level, error) {
	rangesM := p.SweepM
	if len(rangesM) == 0 {
		rangesM = []float64{p.RangeM}
	}
	type node struct{ depthFactor, weight float64 }
	nodes := []node{{1, 1}}
	if step := math.Sqrt(3) * depthSpread; step > 0 {
		nodes = []node{{1 - step, 1.0 / 6}, {1, 2.0 / 3}, {1 + step, 1.0 / 6}}
	}

	var sum float64
	for _, rangeM := range rangesM {
		for _, n := range nodes {
			power, err := powerAt(rangeM, n.depthFactor*p.SourceDepthM)
			if err != nil {
				return acoustics.Unknown(), err
			}
			sum += n.weight * power
		}
	}
	return -acoustics.Power(sum / float64(len(rangesM))).Level(), nil
}
