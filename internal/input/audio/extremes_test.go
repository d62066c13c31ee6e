package audio

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExtremes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for n := 1; n < 140; n++ {
		samples := make([]float32, n)
		for i := range samples {
			samples[i] = float32(random.NormFloat64() + 3)
		}
		low, high := Extremes(samples)
		if low != slices.Min(samples) || high != slices.Max(samples) {
			t.Errorf("%d samples: got %v and %v", n, low, high)
		}

		samples[random.IntN(n)] = float32(math.NaN())
		low, high = Extremes(samples)
		if !math.IsNaN(float64(low)) || !math.IsNaN(float64(high)) {
			t.Errorf("%d samples with a NaN: got %v and %v", n, low, high)
		}
	}
}
