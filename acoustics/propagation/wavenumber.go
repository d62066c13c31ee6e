package propagation

import (
	"fmt"
	"math"
	"sync"

	"github.com/passby/passby/acoustics"
)

// Wavenumber is the full wave field, by wavenumber integration, in water with a
// sound-speed profile over a layered fluid seabed. The surface is flat.
//
// A band's field is computed once for a water and a hydrophone's depth, for all
// ranges and source depths, and kept for the life of the process. It has no loss
// beyond 1,600 m, for a source deeper than 24 m, or above the 1 kHz band, since
// its cost grows with the square of the frequency.
type Wavenumber struct {
	// DepthSpread is the standard deviation of the source's depth, as a share of it.
	DepthSpread float64
}

// The limits of [Wavenumber].
const (
	farthestM       = 1600
	deepestSourceM  = 24
	highestWaveBand = acoustics.Band(20)
)

// Loss is that of the mean power over the band and over the path's sweep.
func (m Wavenumber) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	if b > highestWaveBand {
		return acoustics.Unknown(), fmt.Errorf("%w above the %v band", ErrNoLoss, highestWaveBand)
	}
	w.WindMPS = 0
	compute, _ := fields.LoadOrStore(fmt.Sprint(w, p.ReceiverDepthM, b), sync.OnceValue(func() *field { return newField(w, min(p.ReceiverDepthM, w.DepthM), b) }))
	return meanLoss(p, m.DepthSpread, compute.(func() *field)().at)
}

var fields sync.Map

// field is a band's mean power over range and source depth.
type field struct {
	deepestM float64
	depths   chebyshev
	// power holds, for each range and depth, the power times (slant range / source depth)², which varies slowly.
	power     [][]float64
	receiverM float64
}

// Ranges lie at nearM × sinh(i × rangeStep): evenly when near, and in proportion when far.
const nearM, rangeStep = 20, 0.016

func newField(w Water, receiverM float64, b acoustics.Band) *field {
	lower, upper := b.EdgesHz()
	f := &field{deepestM: min(deepestSourceM, w.DepthM), receiverM: receiverM}
	// Over depth the pressure turns no faster than the wavenumber, and the power twice as fast.
	nodes := newChebyshev(int(math.Pi*upper/w.SoundSpeedMPS*f.deepestM)+7, f.deepestM)
	f.depths = newChebyshev(2*len(nodes.at), f.deepestM)
	var rangesM []float64
	for i := range int(math.Asinh(farthestM/nearM)/rangeStep) + 3 {
		rangesM, f.power = append(rangesM, nearM*math.Sinh(float64(i)*rangeStep)), append(f.power, make([]float64, len(f.depths.at)))
	}
	var shares [][]float64
	for _, depthM := range f.depths.at {
		shares = append(shares, nodes.shares(depthM))
	}
	// The frequencies resolve echoes that have crossed the water four times.
	count := min(max(int((upper-lower)*(4*w.DepthM+600)/w.SoundSpeedMPS), 12), 48)
	transform := newHankel(newWaveguide(w, receiverM, nodes.at), rangesM, upper)
	for n := range count {
		transform.pressures(lower+(upper-lower)*(float64(n)+0.5)/float64(count), func(i int, byNode []complex128) {
			scale := (rangesM[i]*rangesM[i] + receiverM*receiverM) / float64(count)
			for j, share := range shares {
				var re, im float64
				for node, p := range byNode {
					weight := share[node] / nodes.at[node]
					re, im = re+weight*real(p), im+weight*imag(p)
				}
				f.power[i][j] += (re*re + im*im) * scale
			}
		})
	}
	return f
}

// at interpolates, by Lagrange's cubic over range.
func (f *field) at(rangeM, depthM float64) (float64, error) {
	if rangeM > farthestM || depthM > f.deepestM {
		return 0, fmt.Errorf("%w beyond %v m, or for a source deeper than %v m", ErrNoLoss, farthestM, f.deepestM)
	}
	place := math.Asinh(rangeM/nearM) / rangeStep
	i := int(place)
	t, shares := place-float64(i), f.depths.shares(depthM)
	var sum float64
	for n, weight := range []float64{-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2, -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6} {
		for j, power := range f.power[max(i+n-1, 1-i-n)] { // the field is even in range
			sum += weight * shares[j] * power
		}
	}
	return sum * depthM * depthM / (rangeM*rangeM + f.receiverM*f.receiverM), nil
}

// chebyshev interpolates from the roots of a Chebyshev polynomial.
type chebyshev struct{ at, weights []float64 }

func newChebyshev(n int, length float64) (c chebyshev) {
	for i := range n {
		sin, cos := math.Sincos(math.Pi * (float64(i) + 0.5) / float64(n))
		c.at, c.weights = append(c.at, length*(1-cos)/2), append(c.weights, sin*float64(1-i%2*2))
	}
	return c
}

// shares returns each root's share in the value at x, by the barycentric formula.
func (c chebyshev) shares(x float64) []float64 {
	shares, sum := make([]float64, len(c.at)), 0.0
	for i, root := range c.at {
		shares[i] = c.weights[i] / (x - root + 1e-100) // so that a root itself takes all
		sum += shares[i]
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares
}

// Hybrid is the full wave in the low bands and images in the high ones. The band
// CrossoverHz has half of each in decibels, and its neighbours a quarter of the other.
type Hybrid struct {
	Images
	CrossoverHz float64
}

// Loss is that of the mean power over the band and over the path's sweep.
func (m Hybrid) Loss(w Water, p Path, b acoustics.Band) (loss acoustics.Level, err error) {
	middle, _ := acoustics.BandAt(m.CrossoverHz)
	high := min(max(0.5+acoustics.Level(b-middle)/4, 0), 1)
	if high < 1 {
		loss, err = Wavenumber{m.DepthSpread}.Loss(w, p, b)
	}
	if high > 0 && err == nil {
		var rays acoustics.Level
		rays, err = m.Images.Loss(w, p, b)
		loss += high * (rays - loss)
	}
	return loss, err
}
