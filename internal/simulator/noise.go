package simulator

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/passby/passby/acoustics"
)

// Noise is a loop of sinusoids with random phases. Its band levels are then
// exact over a period, and any instant can be had without those before it.
const (
	// The shortest periods. That of a source outlasts the spread of its echoes.
	sourcePeriodS  = 16
	ambientPeriodS = 60
	// lowestHz is how far down the density of the first band continues, so that
	// what leaks out of that band in an analysis also leaks in.
	lowestHz = 5
	// oversampling keeps the aliases of linear interpolation 47 dB down at the
	// Nyquist frequency, and 72 dB down at a quarter of it.
	oversampling = 8
)

// lines returns the complex amplitudes, as shares of full scale, of noise with
// the given band levels. Element k of n has the frequency k × RateHz/n, and n is
// a power of two. A band that reaches past the Nyquist frequency is cut off there.
func (s *Scene) lines(levels *acoustics.Spectrum, periodS int, stream uint64) []complex128 {
	n := 1 << bits.Len(uint(periodS*s.RateHz-1))
	spacingHz := float64(s.RateHz) / float64(n)
	power := make([]float64, n/2)
	for b, level := range levels {
		if !level.Known() {
			continue
		}
		lowerHz, upperHz := acoustics.Band(b).EdgesHz()
		perLine := float64((level - acoustics.Level(s.FullScaleDB)).Power()) * spacingHz / (upperHz - lowerHz)
		if b == 0 {
			lowerHz = lowestHz
		}
		// Line k stands for the interval from k to k+1 on this scale.
		lower, upper := lowerHz/spacingHz+0.5, upperHz/spacingHz+0.5
		for k := int(lower); k < len(power) && float64(k) < upper; k++ {
			power[k] += perLine * (min(float64(k+1), upper) - max(float64(k), lower))
		}
	}
	random := rand.New(rand.NewPCG(s.Seed, stream))
	lines := make([]complex128, n)
	for k, p := range power {
		lines[k] = cmplx.Rect(math.Sqrt(2*p), 2*math.Pi*random.Float64())
	}
	return lines
}

// ambient returns one period of the ambient noise on a channel.
func (s *Scene) ambient(channel int) []float32 {
	signal := fourier.CoefficientsRadix2(s.lines(&s.Ambient, ambientPeriodS, uint64(channel)))
	loop := make([]float32, len(signal))
	for i, x := range signal {
		loop[i] = float32(real(x))
	}
	return loop
}

// source is one period of the pressure at 1 m, oversampled. It is an analytic
// signal, varying as exp(−iωt), so that a complex gain can shift its phase.
type source []struct{ re, im float32 }

// source returns the sound of a ship, which does not depend on the other ships.
func (s *Scene) source(ship *Ship) source {
	lines := s.lines(&ship.SourceLevel, sourcePeriodS, uint64(ship.MMSI)<<32^uint64(ship.CPA.Unix()))
	signal := make([]complex128, oversampling*len(lines))
	for k := 1; k < len(lines)/2; k++ {
		// Linear interpolation has the response sinc², which is undone here.
		x := math.Pi * float64(k) / float64(len(signal))
		boost := x / math.Sin(x)
		signal[k] = lines[k] * complex(boost*boost, 0)
	}
	loop := make(source, len(signal))
	for i, x := range fourier.CoefficientsRadix2(signal) {
		loop[i].re, loop[i].im = float32(real(x)), float32(imag(x))
	}
	return loop
}

// add adds to dst the sound along one path, whose emission time and gain change
// linearly between their values at the first sample and after the last.
func (src source) add(dst []float32, rateHz int, from, to arrival) {
	const one = 1 << 32 // places in the loop have 32 fractional bits, and wrap with it
	n, perSecond := float64(len(dst)), float64(oversampling*rateHz)
	place := uint64(int64(math.Mod(from.emittedS*perSecond, float64(len(src))) * one))
	stride := uint64(int64((to.emittedS - from.emittedS) * perSecond / n * one))
	re, im := float32(real(from.gain)), float32(imag(from.gain))
	dRe, dIm := float32(real(to.gain-from.gain)/n), float32(imag(to.gain-from.gain)/n)
	mask := uint64(len(src) - 1)
	for i := range dst {
		a, b, share := src[place/one&mask], src[(place/one+1)&mask], float32(uint32(place))*(1.0/one)
		dst[i] += re*(a.re+share*(b.re-a.re)) - im*(a.im+share*(b.im-a.im))
		place, re, im = place+stride, re+dRe, im+dIm
	}
}
