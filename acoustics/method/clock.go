package method

import (
	"math"
	"slices"
)

// ClockError returns the median of the acoustic offsets of some passes, in seconds, and reports
// whether it is large and consistent enough to be an error of the recorder's clock. An offset of
// a few seconds is normal for a ship that is louder astern, or whose engine lies forward.
// With fewer than two offsets, it returns 0 and false.
func ClockError(offsetsS []float64) (float64, bool) {
	const (
		minErrorS           = 8
		manyPasses          = 10
		minErrorManyPassesS = 4
		maxSpreadS          = 4 // from the median to either quartile
	)
	n := len(offsetsS)
	if n < 2 {
		return 0, false
	}
	sorted := slices.Sorted(slices.Values(offsetsS))
	median := (sorted[(n-1)/2] + sorted[n/2]) / 2
	lowerQuartile := sorted[n/4]
	upperQuartile := sorted[n-1-n/4]

	consistent := max(median-lowerQuartile, upperQuartile-median) <= maxSpreadS
	thresholdS := float64(minErrorS)
	if n >= manyPasses {
		thresholdS = minErrorManyPassesS
	}
	return median, consistent && math.Abs(median) >= thresholdS
}
