// Package fft computes the power spectrum of a real sequence under a Hann window.
//
// This is where a run spends its time, and no Go library has vector kernels for
// it. On amd64, lengths from about 1,000 with no prime factor over 7 take a
// float32 transform in AVX-512 or AVX2. All else goes through gonum in float64.
package fft

//go:generate go run ./gen -out kernels_amd64.s -stubs kernels_amd64.go -pkg fft

// Periodogram is a workspace for sequences of one length n.
type Periodogram interface {
	// Power sets dst[k], for k from 0 to n/2, to the squared magnitude of
	// coefficient k of the discrete Fourier transform of x[i] × scale × sin²(πi/n).
	Power(dst, x []float32)
}

// NewPeriodogram returns the fastest workspace that this processor can run.
func NewPeriodogram(n int, scale float64) Periodogram {
	for _, k := range available() {
		if p := newVector(n, scale, k); p != nil {
			return p
		}
	}
	return newPortable(n, scale)
}

// Dot returns the sum of the products of a and the start of b.
func Dot(a, b []float32) (sum float64) {
	b = b[:len(a)]
	if len(a) >= dotStep && len(available()) > 0 {
		n := len(a) / dotStep * dotStep
		sum, a, b = float64(available()[0].dot(&a[0], &b[0], n)), a[n:], b[n:]
	}
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}

// dotStep is the multiple of terms that a dot kernel takes.
const dotStep = 32
