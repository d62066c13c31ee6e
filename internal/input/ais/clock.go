package ais

import (
	"errors"
	"time"

	"github.com/passby/passby/internal/input/timestamp"
)

// wrongZone is a time that the log's zone skips. It casts doubt on the times of half the year.
type wrongZone struct{ error }

// needsSetting reports whether err is a fault of the options, and not of one record.
func needsSetting(err error) bool {
	return errors.Is(err, timestamp.ErrOrder) || errors.As(err, new(wrongZone))
}

// instant places a time in the log's zone. In the hour that the end of summer
// time repeats, it follows the record before.
func (s *scanner) instant(stamp timestamp.Stamp) (time.Time, error) {
	// Of two instants an hour apart this takes the later, if the earlier is over five minutes back.
	const ahead = 25 * time.Minute
	t, err := stamp.Near(s.zone, s.lastTime.Add(ahead))
	if err != nil {
		return t, wrongZone{err}
	}
	s.lastTime = t
	return t, nil
}

func (s *scanner) parseTime(text string, order timestamp.Order) (timestamp.Stamp, error) {
	if s.TimeFormat != "" {
		return s.TimeFormat.Parse(text)
	}
	return timestamp.Parse(text, order)
}
