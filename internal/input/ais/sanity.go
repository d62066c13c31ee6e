package ais

import (
	"errors"
	"fmt"
	"slices"

	"github.com/passby/passby/acoustics/transit"
)

// sanity looks for faults that leave every single record plausible.
type sanity struct {
	last map[uint32]transit.Fix
	// speedRatios holds reported speeds over those that the positions imply.
	speedRatios []float64
	// onMinute counts times at a full minute, and sharedMinute those that a moving ship repeated.
	positions, onMinute, sharedMinute int
	// withoutSeconds counts times that were written without seconds.
	withoutSeconds int
}

func (s *sanity) observe(f *transit.Fix) {
	const enough, shortestS, longestS, movingKn = 1000, 20, 400, 3
	s.positions++
	if f.Time.Second() == 0 {
		s.onMinute++
	}
	if len(s.speedRatios) == enough {
		return
	}
	if s.last == nil {
		s.last = map[uint32]transit.Fix{}
	}
	if last, ok := s.last[f.MMSI]; ok {
		seconds, metres := f.Time.Sub(last.Time).Abs().Seconds(), f.Position.DistanceM(last.Position)
		if seconds == 0 && metres > 10 {
			s.sharedMinute++
		}
		if seconds < shortestS {
			return
		}
		implied, reported := metres/seconds/transit.Knot, (f.SpeedKn+last.SpeedKn)/2
		if seconds <= longestS && implied > movingKn && reported > 0 {
			s.speedRatios = append(s.speedRatios, reported/implied)
		}
	}
	s.last[f.MMSI] = *f
}

// verdict returns the fault that was found. NMEA fixes the unit of speed, so
// that only a table's is in doubt.
func (s *sanity) verdict(unitInDoubt bool) error {
	const few = 8
	if s.positions > 1 && s.onMinute == s.positions && (s.withoutSeconds >= s.positions || s.sharedMinute > few) {
		return errors.New("its times have lost their seconds, as when a spreadsheet saves them, so a ship's place is uncertain by hundreds of metres; use the original file")
	}
	if n := len(s.speedRatios); n > few && unitInDoubt {
		slices.Sort(s.speedRatios)
		// Metres per second give 0.51, and kilometres per hour 1.85.
		if s.speedRatios[n/4] > 1.5 || s.speedRatios[3*n/4] < 0.6 {
			return fmt.Errorf("its speeds, read as knots, are %.2f times those that its positions imply; give the unit of speed under units", s.speedRatios[n/2])
		}
	}
	return nil
}
