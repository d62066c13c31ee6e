package transit

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// withoutJumps returns the longest sequence of one ship's fixes that the ship could have sailed.
// Because it does not simply trust the first fix, it also removes a jump at the start of a track,
// and a burst of several bad fixes.
func withoutJumps(ship []Fix) []Fix {
	const lookBack = 32 // how many earlier fixes are tried as the predecessor of each fix
	if len(ship) == 0 {
		return nil
	}
	// The longest sequence that ends at fix i has length[i] fixes, and the fix before i is previous[i].
	length := make([]int, len(ship))
	previous := make([]int, len(ship))
	tryLink := func(from, to int) {
		if length[from] >= length[to] && reachable(&ship[from], &ship[to]) {
			length[to] = length[from] + 1
			previous[to] = from
		}
	}
	bestEnd := 0 // the last fix of the longest sequence so far
	for i := range ship {
		length[i] = 1
		for j := i - 1; j >= max(0, i-lookBack); j-- {
			tryLink(j, i)
		}
		if bestEnd < i-lookBack { // bridge a burst that is longer than lookBack
			tryLink(bestEnd, i)
		}
		if length[i] > length[bestEnd] {
			bestEnd = i
		}
	}

	kept := make([]Fix, length[bestEnd])
	i := bestEnd
	for k := len(kept) - 1; k >= 0; k-- {
		kept[k] = ship[i]
		i = previous[i]
	}
	return kept
}

// steadyMotionS is the longest time between two fixes for which their speeds and courses
// are taken to describe the ship's motion in between.
const steadyMotionS = 120

// reachable reports whether a ship could have sailed from a to b.
func reachable(a, b *Fix) bool {
	const (
		timestampErrorS = 3  // receivers stamp reports late, and only to the second
		preciseErrorM   = 30 // of satellite positions
		coarseErrorM    = 300
	)
	elapsedS := b.Time.Sub(a.Time).Seconds()
	if elapsedS <= 0 {
		return false
	}
	positionErrorM := float64(preciseErrorM)
	if a.Coarse || b.Coarse {
		positionErrorM = coarseErrorM
	}
	maxDistanceM := positionErrorM + maxSpeedKn(a, b, elapsedS)*Knot*(elapsedS+timestampErrorS)
	if a.Position.DistanceM(b.Position) > maxDistanceM {
		return false
	}
	return elapsedS > steadyMotionS || onCourse(a, b, elapsedS, positionErrorM)
}

// maxSpeedKn returns the highest speed that is plausible between two fixes.
func maxSpeedKn(a, b *Fix, elapsedS float64) float64 {
	const (
		marginFactor = 1.25
		marginKn     = 5
		anyShipKn    = 60 // the limit when the reported speeds are no guide
	)
	speedKn := marginFactor*max(a.SpeedKn, b.SpeedKn) + marginKn
	switch {
	case math.IsNaN(speedKn):
		return anyShipKn
	case elapsedS > steadyMotionS:
		return max(speedKn, anyShipKn)
	}
	return speedKn
}

// onCourse reports whether b lies close enough to the line of the ship's course through a.
// It catches a sideways jump that is too small to show as speed. It accepts any fix
// of a ship that is turning or slow, or that does not report its motion.
func onCourse(a, b *Fix, elapsedS, positionErrorM float64) bool {
	const (
		maxSteadyTurnDeg = 10
		minSteadySpeedKn = 3
		maxSwerve        = 0.35 // about the sine of 20°
	)
	turn := turnDeg(a.CourseDeg, b.CourseDeg)
	steady := math.Abs(turn) < maxSteadyTurnDeg && min(a.SpeedKn, b.SpeedKn) > minSteadySpeedKn
	if !steady {
		return true
	}
	displacement := NewPlane(a.Position).Project(b.Position)
	meanCourse := Direction(a.CourseDeg + turn/2)
	sidewaysM := math.Abs(r2.Cross(displacement, meanCourse))
	return sidewaysM <= positionErrorM+maxSwerve*max(a.SpeedKn, b.SpeedKn)*Knot*elapsedS
}
