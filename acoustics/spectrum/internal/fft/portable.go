package fft

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// portable is the Periodogram in plain Go, for any length and any processor.
type portable struct {
	window, windowed []float64
	coefficients     []complex128
	transform        transformFunc
}

// transformFunc sets dst to the first len(seq)/2 + 1 Fourier coefficients of seq, and returns dst.
type transformFunc func(dst []complex128, seq []float64) []complex128

func newPortable(n int, scale float64) *portable {
	// Gonum's time grows with the largest prime factor. Above this one, Bluestein's algorithm is faster.
	const maxGonumFactor = 61
	p := &portable{
		window:       make([]float64, n),
		windowed:     make([]float64, n),
		coefficients: make([]complex128, n/2+1),
	}
	for i := range p.window {
		p.window[i] = scale * math.Pow(math.Sin(math.Pi*float64(i)/float64(n)), 2)
	}
	if isSmooth(n, maxGonumFactor) {
		p.transform = fourier.NewFFT(n).Coefficients
	} else {
		p.transform = bluestein(n)
	}
	return p
}

func (p *portable) Power(dst, x []float32) {
	for i, weight := range p.window {
		p.windowed[i] = weight * float64(x[i])
	}
	for k, c := range p.transform(p.coefficients, p.windowed) {
		dst[k] = float32(real(c)*real(c) + imag(c)*imag(c))
	}
}

// isSmooth reports whether n has no prime factor over maxFactor.
func isSmooth(n, maxFactor int) bool {
	for factor := 2; factor <= maxFactor; factor++ {
		for n%factor == 0 {
			n /= factor
		}
	}
	return n == 1
}

// bluestein returns a transform of any length n. It convolves the sequence with a
// chirp, using transforms of a longer length that has only small factors. It leaves
// out the algorithm's last step, which changes only the phases.
func bluestein(n int) transformFunc {
	padded := n + n/2 + 1 // only the first half of the outputs must be free of wrap-around
	for !isSmooth(padded, 5) {
		padded++
	}
	chirp := make([]complex128, n)
	filter := make([]complex128, padded)
	for i := range chirp {
		square := int64(i) * int64(i) % int64(2*n)
		chirp[i] = cmplx.Rect(1, -math.Pi*float64(square)/float64(n))
		tap := cmplx.Conj(chirp[i]) / complex(float64(padded), 0)
		filter[(padded-i)%padded] = tap
		if i <= n/2 {
			filter[i] = tap
		}
	}
	fft := fourier.NewCmplxFFT(padded)
	fft.Coefficients(filter, filter)

	work := make([]complex128, padded)
	return func(dst []complex128, seq []float64) []complex128 {
		for i, c := range chirp {
			work[i] = complex(seq[i]*real(c), seq[i]*imag(c))
		}
		clear(work[n:])
		for i, c := range fft.Coefficients(work, work) {
			work[i] = c * filter[i]
		}
		copy(dst, fft.Sequence(work, work))
		return dst
	}
}
