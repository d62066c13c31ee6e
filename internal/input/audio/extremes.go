package audio

// Extremes returns the lowest and the highest of some samples, of which there
// must be at least one. Both are NaN if any sample is NaN.
func Extremes(samples []float32) (low, high float32) {
	low, high, done := extremesOfVectors(samples)
	for _, sample := range samples[done:] {
		low = min(low, sample)
		high = max(high, sample)
	}
	return low, high
}
