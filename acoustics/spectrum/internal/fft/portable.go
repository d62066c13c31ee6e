package fft

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// portable is the transform in plain Go.
type portable struct {
	window, seq []float64
	coeff       []complex128
	transform   func(dst []complex128, seq []float64) []complex128
}

func newPortable(n int, scale float64) *portable {
	const largestFactor = 61 // gonum's time grows with it, and beyond it Bluestein's is less
	p := &portable{window: make([]float64, n), seq: make([]float64, n), coeff: make([]complex128, n/2+1)}
	for i := range p.window {
		p.window[i] = scale * math.Pow(math.Sin(math.Pi*float64(i)/float64(n)), 2)
	}
	if smooth(n, largestFactor) {
		p.transform = fourier.NewFFT(n).Coefficients
	} else {
		p.transform = bluestein(n)
	}
	return p
}

func (p *portable) Power(dst, x []float32) {
	for i, w := range p.window {
		p.seq[i] = w * float64(x[i])
	}
	for k, c := range p.transform(p.coeff, p.seq) {
		dst[k] = float32(real(c)*real(c) + imag(c)*imag(c))
	}
}

// smooth reports whether n has no prime factor over a limit.
func smooth(n, limit int) bool {
	for f := 2; f <= limit; f++ {
		for n%f == 0 {
			n /= f
		}
	}
	return n == 1
}

// bluestein returns a transform of any length as a convolution with a chirp,
// whose own length is smooth. It leaves out the last step, which changes only phases.
func bluestein(n int) func(dst []complex128, seq []float64) []complex128 {
	m := n + n/2 + 1 // only the first half of the outputs must be free of wrapping
	for !smooth(m, 5) {
		m++
	}
	fft, chirp, filter, work := fourier.NewCmplxFFT(m), make([]complex128, n), make([]complex128, m), make([]complex128, m)
	for i := range chirp {
		chirp[i] = cmplx.Rect(1, -math.Pi*float64(int64(i)*int64(i)%int64(2*n))/float64(n))
		tap := cmplx.Conj(chirp[i]) / complex(float64(m), 0)
		if filter[(m-i)%m] = tap; i <= n/2 {
			filter[i] = tap
		}
	}
	fft.Coefficients(filter, filter)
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
