//go:build !amd64

package audio

func (Encoding) decodeVectors([]float32, []byte, int) int { return 0 }

func extremesOfVectors(samples []float32) (low, high float32, n int) {
	return samples[0], samples[0], 0
}
