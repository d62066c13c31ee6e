// Package fft computes the windowed power spectrum of a real sequence.
package fft

import "gonum.org/v1/gonum/dsp/fourier"

// Periodogram is a workspace for sequences of one length.
type Periodogram struct {
	window []float64
	fft    *fourier.FFT
	seq    []float64
	coeff  []complex128
}

// NewPeriodogram returns a workspace for sequences as long as window.
func NewPeriodogram(window []float64) *Periodogram {
	n := len(window)
	return &Periodogram{window, fourier.NewFFT(n), make([]float64, n), make([]complex128, n/2+1)}
}

// Power sets dst[k] to the squared magnitude of coefficient k of the discrete
// Fourier transform of x times the window, for k from 0 to len(x)/2.
func (p *Periodogram) Power(dst, x []float32) {
	for i, w := range p.window {
		p.seq[i] = w * float64(x[i])
	}
	for k, c := range p.fft.Coefficients(p.coeff, p.seq) {
		dst[k] = float32(real(c)*real(c) + imag(c)*imag(c))
	}
}
