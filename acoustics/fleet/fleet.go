// Package fleet computes statistics over many passes: percentiles, the speed
// law, the ranking of ships, and the JOMOPANS-ECHO reference spectra.
//
// A level that background noise masks is censored: it is kept as a pair of
// bounds, and is neither dropped nor treated as a measurement. Gonum has no
// censored regression and no cluster-robust variance, so both are written here.
// A result that is not known is NaN.
package fleet

import "math"

// toleranceDB is how far apart a level's bounds may be for their midpoint to be used as the level.
const toleranceDB = 1

var (
	nan = math.NaN()
	inf = math.Inf(1)
)

// Pass is one level of one pass. An unknown draught or length is 0.
type Pass struct {
	Ship                       int64
	SpeedKn, DraughtM, LengthM float64
	Level                      Reading
}

// Estimate is a value with a range around it. Value is NaN where it is
// withheld, and an end is NaN or infinite where the range is open.
type Estimate struct{ Value, Low, High float64 }

// Unknown returns an estimate whose value and range are all NaN.
func Unknown() Estimate { return Estimate{nan, nan, nan} }

// midpoint returns the midpoint of two bounds, or NaN if they are further apart than tolerance.
func midpoint(low, high, tolerance float64) float64 {
	if high-low <= tolerance {
		return (low + high) / 2
	}
	return nan
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// groupByShip returns the indices of each ship's passes. Ships are in order of first appearance.
func groupByShip(passes []Pass) [][]int {
	var groups [][]int
	groupOfShip := map[int64]int{}
	for i, pass := range passes {
		group, ok := groupOfShip[pass.Ship]
		if !ok {
			group = len(groups)
			groupOfShip[pass.Ship] = group
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], i)
	}
	return groups
}
