package ais

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/timestamp"
)

// receiver follows the sentences of a satellite receiver.
type receiver struct {
	// clock is its latest time. It is kept only in logs whose lines carry none.
	clock time.Time
	// heard follows the ships that have reported since the clock last moved.
	heard map[uint32]moves
	// stalled says that the log has gone on without the clock.
	stalled bool
	hasRMC  bool
	// positions counts its fixes, and undated those that were lost for want of a date.
	positions, undated int
}

// moves counts the places from which a ship has reported.
type moves struct {
	last transit.Position
	n    int
}

// read takes in a sentence, and returns the receiver's own fix if that gives one.
func (r *receiver) read(s *sentence, written time.Time) (f transit.Fix, ok bool) {
	f = blankFix()
	switch s.kind {
	case "RMC":
		date := s.field(9)
		if len(date) != 6 || whole(date) < 0 {
			return f, false
		}
		f.Time, ok = onDate(1980+(whole(date[4:])+20)%100, whole(date[2:4]), whole(date[:2]), s.field(1))
		if s.field(2) == "A" {
			f.Position, f.SpeedKn, f.CourseDeg = position(s, 3), decimal(s.field(7)), decimal(s.field(8))
			r.hasRMC = true
		} else { // without a fix its clock runs on, unless it has just been switched on
			ok = ok && f.Time.Sub(r.clock).Abs() < time.Minute
		}
	case "ZDA":
		f.Time, ok = onDate(s.number(4), s.number(3), s.number(2), s.field(1))
	case "GGA":
		f.Time, ok = r.nearest(s.field(1), s.number(6) > 0, written)
		f.Position = position(s, 2)
	case "GLL":
		f.Time, ok = r.nearest(s.field(5), s.field(6) == "A", written)
		f.Position = position(s, 1)
	}
	if ok && written.IsZero() && !f.Time.Equal(r.clock) {
		r.clock, r.stalled = f.Time, false
		clear(r.heard)
	}
	if ok = ok && f.Position.Valid(); ok {
		r.positions++
	}
	return f, ok
}

// nearest gives the time of day of a fix the date that is nearest to the time
// known so far. Such fixes are of use only where there is no RMC.
func (r *receiver) nearest(clock string, valid bool, written time.Time) (time.Time, bool) {
	known := cmp.Or(written, r.clock)
	if r.hasRMC || !valid {
		return time.Time{}, false
	} else if known.IsZero() {
		r.undated++
	}
	t, ok := onDate(known.Year(), int(known.Month()), known.Day(), clock)
	return t.Add(known.Sub(t).Round(24 * time.Hour)), ok
}

// timeOf returns the time of a ship's report by the clock. A ship that reports
// from place after place shows that the clock has stalled, and the time is then zero.
func (r *receiver) timeOf(f *transit.Fix) time.Time {
	const mostPlaces = 4
	if r.clock.IsZero() || r.stalled {
		return time.Time{}
	}
	if m := r.heard[f.MMSI]; f.Position.Valid() && f.Position != m.last {
		if r.stalled = m.n == mostPlaces; r.stalled {
			return time.Time{}
		}
		r.heard[f.MMSI] = moves{f.Position, m.n + 1}
	}
	return r.clock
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
		if !(x >= 0 && math.Mod(x, 100) <= 60) {
			return math.NaN()
		}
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
