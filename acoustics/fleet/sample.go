package fleet

import "fmt"

const (
	// minPasses is the fewest measured passes that a fit needs.
	minPasses = 6
	// minShips is the fewest ships that can represent a class.
	minShips = 5
)

// Sample describes the data behind a fit.
type Sample struct {
	// Counts covers all the passes that were given. Passes and Ships count only those that were used.
	Counts
	Passes, Ships int
	// TheseShipsOnly is set if there are fewer than five ships. Passes then count
	// as independent, and an interval holds for these ships but not for their class.
	TheseShipsOnly bool
	// Cause says why there is no result, and is empty if there is one.
	Cause string
}

// setCause records why the data are not enough for a result.
func (s *Sample) setCause(format string, args ...any) {
	s.Cause = "not enough data: " + fmt.Sprintf(format, args...)
}

// selectBounded adds passes to the counts, and returns those that have a level or
// an upper limit. It sets the cause if too many are invalid or are upper limits.
func (s *Sample) selectBounded(passes []Pass) []Pass {
	var counts Counts // of these passes alone
	bounded := make([]Pass, 0, len(passes))
	for _, pass := range passes {
		s.Add(pass.Level)
		counts.Add(pass.Level)
		if pass.Level.Bounded() {
			bounded = append(bounded, pass)
		}
	}
	recorded := len(bounded) + counts.Invalid
	switch {
	case 10*counts.Invalid > recorded:
		s.setCause("%d of %d levels are invalid, and leaving out over a tenth would favour loud passes",
			counts.Invalid, recorded)
	case counts.UpperLimits > counts.Measured:
		s.setCause("%d of %d levels are upper limits, which is over half", counts.UpperLimits, len(bounded))
	}
	return bounded
}
