// Package fft computes the power spectrum of a real sequence under a Hann window.
//
// A run spends most of its time here, and no Go library has vector kernels for the
// transform. On amd64, lengths from about 1,000 with no prime factor over 7 use a
// float32 transform in AVX-512 or AVX2. All other cases use gonum in float64.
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

// dotBlock is the number of terms that a dot kernel adds at a time.
const dotBlock = 32

// Dot returns the dot product of a and the first len(a) values of b.
func Dot(a, b []float32) float64 {
	b = b[:len(a)]
	var sum float64
	if len(a) >= dotBlock && len(available()) > 0 {
		n := len(a) / dotBlock * dotBlock
		sum = float64(available()[0].dot(&a[0], &b[0], n))
		a, b = a[n:], b[n:]
	}
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}
