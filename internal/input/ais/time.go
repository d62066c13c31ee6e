package ais

import (
	"errors"
	"time"

	"github.com/passby/passby/internal/input/timestamp"
)

// wrongZoneError is the error for a time that the log's zone skips. If the zone is wrong, so may
// be all times of half the year.
type wrongZoneError struct{ error }

// isOptionsError reports whether err calls for other Options, and so is not about one record alone.
func isOptionsError(err error) bool {
	_, wrongZone := errors.AsType[wrongZoneError](err)
	return wrongZone || errors.Is(err, timestamp.ErrOrder)
}

// parseTime reads a time in the user's format, or else in any usual one.
func (s *scanner) parseTime(text string, order timestamp.Order) (timestamp.Stamp, error) {
	if s.TimeFormat != "" {
		return s.TimeFormat.Parse(text)
	}
	return timestamp.Parse(text, order)
}

// resolveTime returns the instant of a stamp in the log's zone. In the hour that the end of summer
// time repeats, it takes the earlier instant unless that is over five minutes before the previous record.
func (s *scanner) resolveTime(stamp timestamp.Stamp) (time.Time, error) {
	const maxStepBack = 5 * time.Minute
	reference := s.previousTime.Add(time.Hour/2 - maxStepBack)
	instant, err := stamp.Near(s.zone, reference)
	if err != nil {
		return instant, wrongZoneError{err}
	}
	s.previousTime = instant
	return instant, nil
}
