package fleet

import (
	"math"
	"slices"
)

// Percents are the percentiles that a [Distribution] holds.
var Percents = [5]float64{5, 25, 50, 75, 95}

// Distribution is the spread of a level over passes.
type Distribution struct {
	Counts
	// LevelsDB has a level for each of [Percents]. Upper limits and invalid levels
	// make a percentile uncertain, so Low and High are its lower and upper bound, not
	// a confidence interval. Value is withheld if they are more than 1 dB apart.
	LevelsDB [5]Estimate
}

// Percentiles returns the distribution of the levels that were recorded.
func Percentiles(passes []Pass) Distribution {
	var d Distribution
	lows := make([]float64, 0, len(passes))
	highs := make([]float64, 0, len(passes))
	for _, pass := range passes {
		d.Add(pass.Level)
		if pass.Level.Recorded() {
			low, high := pass.Level.bounds()
			lows = append(lows, low)
			highs = append(highs, high)
		}
	}
	slices.Sort(lows)
	slices.Sort(highs)
	for i, percent := range Percents {
		low := percentile(lows, percent)
		high := percentile(highs, percent)
		d.LevelsDB[i] = Estimate{Value: midpoint(low, high, toleranceDB), Low: low, High: high}
	}
	return d
}

// percentile follows Hyndman and Fan's definition 7, the default of R, NumPy and
// DuckDB's quantile_cont. Gonum has only definitions 1 and 4.
func percentile(sorted []float64, percent float64) float64 {
	if len(sorted) == 0 {
		return nan
	}
	whole, fraction := math.Modf(float64(len(sorted)-1) * percent / 100)
	i := int(whole)
	if fraction == 0 {
		return sorted[i]
	}
	return (1-fraction)*sorted[i] + fraction*sorted[i+1]
}
