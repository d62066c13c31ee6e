package ais

import (
	"math"
	"strconv"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/timestamp"
)

// receiver follows the sentences of a satellite receiver.
type receiver struct {
	// clock is its latest time. It is kept only in logs whose lines carry none.
	clock     time.Time
	hasRMC    bool
	positions int
}

// read takes in a sentence, and returns the receiver's own fix if that gives one.
func (r *receiver) read(s *sentence, written time.Time) (f transit.Fix, ok bool) {
	f = blankFix()
	switch s.kind {
	case "RMC":
		date := s.field(9)
		if s.field(2) != "A" || len(date) != 6 {
			return f, false
		}
		f.Time, ok = onDate(1980+(whole(date[4:])+20)%100, whole(date[2:4]), whole(date[:2]), s.field(1))
		f.Position, f.SpeedKn, f.CourseDeg = position(s, 3), decimal(s.field(7)), decimal(s.field(8))
		r.hasRMC = true
	case "ZDA":
		f.Time, ok = onDate(s.number(4), s.number(3), s.number(2), s.field(1))
	case "GGA": // it has no date, so it takes the one that is nearest to the time known so far
		known := written
		if known.IsZero() {
			known = r.clock
		}
		f.Time, ok = onDate(known.Year(), int(known.Month()), known.Day(), s.field(1))
		f.Time = f.Time.Add(known.Sub(f.Time).Round(24 * time.Hour))
		if ok = ok && !r.hasRMC && s.number(6) > 0; ok {
			f.Position = position(s, 2)
		}
	}
	if ok && written.IsZero() {
		r.clock = f.Time
	}
	if ok = ok && f.Position.Valid(); ok {
		r.positions++
	}
	return f, ok
}

// onDate completes a date with a time of day written as hhmmss.ss.
func onDate(year, month, day int, clock string) (time.Time, bool) {
	if len(clock) < 6 || whole(clock[:6]) < 0 || !(decimal(clock[4:]) < 61) {
		return time.Time{}, false
	}
	return timestamp.Date(year, month, day, whole(clock[:2]), whole(clock[2:4]), 0, int(math.Round(decimal(clock[4:])*1e9)))
}

// position reads the four fields ddmm.mm,N,dddmm.mm,E.
func position(s *sentence, first int) transit.Position {
	angle := func(i int, positive, negative string) float64 {
		x := decimal(s.field(i))
		deg := math.Floor(x/100) + math.Mod(x, 100)/60
		switch s.field(i + 1) {
		case positive:
			return deg
		case negative:
			return -deg
		}
		return math.NaN()
	}
	return transit.Position{Latitude: angle(first, "N", "S"), Longitude: angle(first+2, "E", "W")}
}

func decimal(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
