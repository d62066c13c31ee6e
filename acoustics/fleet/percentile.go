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
	// LevelsDB has a level for each of [Percents]. Low and High are the least and
	// the most that it can be, whatever the upper limits and invalid levels hide.
	// They are no confidence interval. Value is withheld if they lie over 1 dB apart.
	LevelsDB [5]Estimate
}

// Distribute returns the distribution of the levels that were recorded.
func Distribute(passes []Pass) (d Distribution) {
	lows, highs := make([]float64, 0, len(passes)), make([]float64, 0, len(passes))
	for _, p := range passes {
		if d.Add(p.Level); p.Level.Recorded() {
			low, high := p.Level.bounds()
			lows, highs = append(lows, low), append(highs, high)
		}
	}
	slices.Sort(lows)
	slices.Sort(highs)
	for i, percent := range Percents {
		low, high := percentile(lows, percent), percentile(highs, percent)
		d.LevelsDB[i] = Estimate{middle(low, high, toleranceDB), low, high}
	}
	return d
}

// percentile is Hyndman and Fan's definition 7, the default of R, NumPy and
// DuckDB's quantile_cont. Gonum has only definitions 1 and 4.
func percentile(sorted []float64, percent float64) float64 {
	if len(sorted) == 0 {
		return nan
	}
	whole, part := math.Modf(float64(len(sorted)-1) * percent / 100)
	if part == 0 {
		return sorted[int(whole)]
	}
	return (1-part)*sorted[int(whole)] + part*sorted[int(whole)+1]
}
