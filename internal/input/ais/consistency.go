package ais

import (
	"errors"
	"fmt"
	"slices"

	"github.com/passby/passby/acoustics/transit"
)

// minEvidence is how many pairs of fixes it takes to refuse a log.
const minEvidence = 9

// consistencyCheck finds two errors that no single record shows: times that have lost their
// seconds, and speeds that are not in knots.
type consistencyCheck struct {
	// previous holds each ship's fix with which the next is compared.
	previous map[uint32]transit.Fix
	// speedRatios holds reported speeds divided by the speeds that the positions imply.
	speedRatios []float64

	positions int
	// onFullMinute counts the positions whose time has zero seconds.
	onFullMinute int
	// withoutSeconds counts the times that were written without seconds.
	withoutSeconds int
	// repeatedTimes counts the pairs of fixes that put a ship in two places at one time.
	repeatedTimes int
}

// add takes in a fix that has a time and a position.
func (c *consistencyCheck) add(fix *transit.Fix) {
	const (
		maxRatios    = 1000
		samePlaceM   = 10
		minIntervalS = 20
		maxIntervalS = 400
		minSpeedKn   = 3
	)
	c.positions++
	if fix.Time.Second() == 0 {
		c.onFullMinute++
	}
	if len(c.speedRatios) == maxRatios {
		return
	}
	if c.previous == nil {
		c.previous = map[uint32]transit.Fix{}
	}
	if previous, ok := c.previous[fix.MMSI]; ok {
		intervalS := fix.Time.Sub(previous.Time).Abs().Seconds()
		distanceM := fix.Position.DistanceM(previous.Position)
		if intervalS == 0 && distanceM > samePlaceM {
			c.repeatedTimes++
		}
		if intervalS < minIntervalS {
			return // keep the previous fix, to compare with a later one
		}
		impliedKn := distanceM / intervalS / transit.Knot
		reportedKn := (fix.SpeedKn + previous.SpeedKn) / 2
		if intervalS <= maxIntervalS && impliedKn > minSpeedKn && reportedKn > 0 {
			c.speedRatios = append(c.speedRatios, reportedKn/impliedKn)
		}
	}
	c.previous[fix.MMSI] = *fix
}

// checkSeconds returns an error if the times have been cut to the minute.
func (c *consistencyCheck) checkSeconds() error {
	allOnFullMinute := c.positions > 1 && c.onFullMinute == c.positions
	// A log that really has one fix a minute writes its seconds, and repeats no ship's time.
	looksCut := c.withoutSeconds >= c.positions || c.repeatedTimes >= minEvidence
	if allOnFullMinute && looksCut {
		return errors.New("its times have lost their seconds, as when a spreadsheet saves them, " +
			"so a ship's place is uncertain by hundreds of metres; use the original file")
	}
	return nil
}

// checkSpeedUnit returns an error if three quarters of the speeds are much too high or too low.
func (c *consistencyCheck) checkSpeedUnit() error {
	const (
		minRatio = 0.6 // metres per second give 0.51
		maxRatio = 1.5 // kilometres per hour give 1.85
	)
	n := len(c.speedRatios)
	if n < minEvidence {
		return nil
	}
	slices.Sort(c.speedRatios)
	lowerQuartile, median, upperQuartile := c.speedRatios[n/4], c.speedRatios[n/2], c.speedRatios[3*n/4]
	if lowerQuartile > maxRatio || upperQuartile < minRatio {
		return fmt.Errorf("its speeds, read as knots, are %.2f times those that its positions imply; "+
			"give the unit of speed under units", median)
	}
	return nil
}
