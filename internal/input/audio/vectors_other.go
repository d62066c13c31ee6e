//go:build !amd64

package audio

// There are vector kernels only for amd64. Elsewhere the plain Go loops handle every sample.

func (Encoding) convertVectors([]float32, []byte, int) int { return 0 }

func extremesOfVectors(samples []float32) (low, high float32, done int) {
	return samples[0], samples[0], 0
}
