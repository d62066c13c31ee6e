package ais

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/timestamp"
)

// The fields of a GPS receiver's sentences. A position takes four fields.
const (
	rmcTime     = 1
	rmcStatus   = 2
	rmcPosition = 3
	rmcSpeed    = 7
	rmcCourse   = 8
	rmcDate     = 9

	zdaTime  = 1
	zdaDay   = 2
	zdaMonth = 3
	zdaYear  = 4

	ggaTime     = 1
	ggaPosition = 2
	ggaQuality  = 6

	gllPosition = 1
	gllTime     = 5
	gllStatus   = 6
)

// statusValid is the status of an RMC or GLL sentence that has a fix.
const statusValid = "A"

// gpsReceiver follows the sentences of a satellite receiver. They give the receiver's own track,
// and the time of the AIS messages between them if the logger wrote none.
type gpsReceiver struct {
	// clock is the receiver's latest time. It is set only from lines that have no logged time.
	clock time.Time
	// movesSinceTick follows the ships that have reported since the clock last changed.
	movesSinceTick map[uint32]shipMoves
	// stalled says that the log has gone on while the clock has not.
	stalled bool
	hasRMC  bool
	// positions counts the receiver's fixes, and undated those that were dropped for lack of a date.
	positions, undated int
}

// shipMoves counts the places from which a ship has reported.
type shipMoves struct {
	latest transit.Position
	count  int
}

func newGPSReceiver() gpsReceiver { return gpsReceiver{movesSinceTick: map[uint32]shipMoves{}} }

// read takes in a sentence, and returns the receiver's own fix if the sentence gives one.
func (r *gpsReceiver) read(s *sentence, loggedTime time.Time) (transit.Fix, bool) {
	fix := blankFix()
	timed := false
	switch s.kind {
	case "RMC":
		fix, timed = r.readRMC(s)
	case "ZDA":
		fix.Time, timed = timeOnDate(s.integer(zdaYear), s.integer(zdaMonth), s.integer(zdaDay), s.field(zdaTime))
	case "GGA":
		if s.integer(ggaQuality) > 0 {
			fix.Time, timed = r.addDate(s.field(ggaTime), loggedTime)
			fix.Position = readPosition(s, ggaPosition)
		}
	case "GLL":
		if s.field(gllStatus) == statusValid {
			fix.Time, timed = r.addDate(s.field(gllTime), loggedTime)
			fix.Position = readPosition(s, gllPosition)
		}
	}
	if !timed {
		return fix, false
	}
	if loggedTime.IsZero() && !fix.Time.Equal(r.clock) {
		r.clock = fix.Time
		r.stalled = false
		clear(r.movesSinceTick)
	}
	if !fix.Position.Valid() {
		return fix, false
	}
	r.positions++
	return fix, true
}

// readRMC reads an RMC sentence, and reports whether its time can be trusted.
func (r *gpsReceiver) readRMC(s *sentence) (fix transit.Fix, timed bool) {
	fix = blankFix()
	date := s.field(rmcDate)
	if len(date) != len("ddmmyy") || parseDigits(date) < 0 {
		return fix, false
	}
	day, month, year := parseDigits(date[:2]), parseDigits(date[2:4]), 1900+parseDigits(date[4:])
	if year < 1980 { // the start of GPS time
		year += 100
	}
	fix.Time, timed = timeOnDate(year, month, day, s.field(rmcTime))
	if s.field(rmcStatus) != statusValid {
		// A receiver that has lost its fix still keeps time. One that has just been switched on does not.
		return fix, timed && fix.Time.Sub(r.clock).Abs() < time.Minute
	}
	r.hasRMC = true
	fix.Position = readPosition(s, rmcPosition)
	fix.SpeedKn = parseDecimal(s.field(rmcSpeed))
	fix.CourseDeg = parseDecimal(s.field(rmcCourse))
	return fix, timed
}

// addDate gives the time of day of a GGA or GLL sentence the date that puts it nearest to the
// logged time, or else to the clock. It returns false in a log with RMC, which has the same fixes.
func (r *gpsReceiver) addDate(timeOfDay string, loggedTime time.Time) (time.Time, bool) {
	if r.hasRMC {
		return time.Time{}, false
	}
	reference := cmp.Or(loggedTime, r.clock)
	if reference.IsZero() {
		r.undated++
		return time.Time{}, false
	}
	t, ok := timeOnDate(reference.Year(), int(reference.Month()), reference.Day(), timeOfDay)
	wholeDays := reference.Sub(t).Round(24 * time.Hour)
	return t.Add(wholeDays), ok
}

// timeOf returns the clock's time for a ship's report, or the zero time if the clock has stalled.
// A stall shows as one ship reporting from many places while the clock stands still.
func (r *gpsReceiver) timeOf(fix *transit.Fix) time.Time {
	const maxPlaces = 4
	if r.clock.IsZero() || r.stalled {
		return time.Time{}
	}
	moves := r.movesSinceTick[fix.MMSI]
	if !fix.Position.Valid() || fix.Position == moves.latest {
		return r.clock
	}
	if moves.count == maxPlaces {
		r.stalled = true
		return time.Time{}
	}
	r.movesSinceTick[fix.MMSI] = shipMoves{latest: fix.Position, count: moves.count + 1}
	return r.clock
}

// checkLoggedTime returns an error for a logged time that is over a day from the clock. A log that
// keeps time by GPS has no times on its lines, so such a line has strayed from another log.
func (r *gpsReceiver) checkLoggedTime(loggedTime time.Time) error {
	if loggedTime.IsZero() || r.clock.IsZero() || loggedTime.Sub(r.clock).Abs() <= 24*time.Hour {
		return nil
	}
	return fmt.Errorf("it is dated %s in a log of %s", loggedTime.Format(time.DateOnly), r.clock.Format(time.DateOnly))
}

// timeOnDate completes a date with a time of day written as hhmmss.ss.
func timeOnDate(year, month, day int, timeOfDay string) (time.Time, bool) {
	const wholeDigits = len("hhmmss")
	if len(timeOfDay) < wholeDigits || parseDigits(timeOfDay[:wholeDigits]) < 0 {
		return time.Time{}, false
	}
	hour, minute, seconds := parseDigits(timeOfDay[:2]), parseDigits(timeOfDay[2:4]), parseDecimal(timeOfDay[4:])
	if math.IsNaN(seconds) || seconds >= 61 { // 60 is a leap second
		return time.Time{}, false
	}
	return timestamp.Date(year, month, day, hour, minute, 0, int(math.Round(seconds*1e9)))
}

// readPosition reads the four fields ddmm.mm,N,dddmm.mm,E.
func readPosition(s *sentence, firstField int) transit.Position {
	return transit.Position{
		Latitude:  readAngle(s, firstField, "N", "S"),
		Longitude: readAngle(s, firstField+2, "E", "W"),
	}
}

// readAngle reads a field of degrees and minutes and a field with the hemisphere, or returns NaN.
func readAngle(s *sentence, firstField int, positive, negative string) float64 {
	written := parseDecimal(s.field(firstField))
	minutes := math.Mod(written, 100)
	if !(written >= 0 && minutes <= 60) {
		return math.NaN()
	}
	degrees := math.Floor(written/100) + minutes/60
	switch s.field(firstField + 1) {
	case positive:
		return degrees
	case negative:
		return -degrees
	}
	return math.NaN()
}
