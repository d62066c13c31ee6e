// Package timestamp reads times as recorders, providers and spreadsheets write them.
//
// Libraries that guess at layouts also guess whether 04/03 is in April or in
// March, and at the hour that summer time repeats. A wrong guess joins a ship
// with another hour's sound, so this package reports both doubts to its caller.
package timestamp

import (
	"fmt"
	"regexp"
	"strconv"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone database
)

// Stamp is a time as it was written.
type Stamp struct {
	// Time is the instant if Zoned. Otherwise it is the clock's reading, labelled UTC.
	Time  time.Time `json:"Time"`
	Zoned bool      `json:"Zoned,omitempty"`
	// Precision is the last unit that was written, if that is coarser than a second.
	Precision time.Duration `json:"Precision,omitempty"`
}

// In returns the instants at which clocks in a zone showed s: one as a rule,
// two in the hour that the end of summer time repeats, and none in the hour
// that its start skips.
func (s Stamp) In(zone *time.Location) []time.Time {
	if s.Zoned || zone == time.UTC {
		return []time.Time{s.Time}
	}
	var instants []time.Time
	for _, probe := range []time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := s.Time.Add(probe).In(zone).Zone()
		t := s.Time.Add(-time.Duration(offset) * time.Second)
		if _, then := t.In(zone).Zone(); then == offset && (instants == nil || !t.Equal(instants[0])) {
			instants = append(instants, t)
		}
	}
	return instants
}

// Near returns the instant of s in a zone. Of two, it takes the nearer to another time.
func (s Stamp) Near(zone *time.Location, other time.Time) (time.Time, error) {
	switch instants := s.In(zone); {
	case len(instants) == 0:
		return time.Time{}, fmt.Errorf("clocks in %s skipped %s; if this one ignores summer time, set timezone to a fixed offset such as UTC+1",
			zone, s.Time.Format(time.DateTime))
	case len(instants) == 2 && instants[1].Sub(other).Abs() < instants[0].Sub(other).Abs():
		return instants[1], nil
	default:
		return instants[0], nil
	}
}

var offsetPattern = regexp.MustCompile(`^(?i:UTC|GMT|Z)? ?(?:([+-])(\d\d?)(?::?(\d\d))?)?$`)

// offset reads Z, UTC, +02, -0330, UTC+1 and the like.
func offset(text string) (time.Duration, bool) {
	m := offsetPattern.FindStringSubmatch(text)
	if m == nil || text == "" || number(m[2]) > 14 || number(m[3]) > 59 {
		return 0, false
	}
	d := time.Duration(number(m[2]))*time.Hour + time.Duration(number(m[3]))*time.Minute
	if m[1] == "-" {
		d = -d
	}
	return d, true
}

// number returns the value of digits that a pattern has matched, or 0 for none.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// Zone returns the zone with an IANA name, such as Europe/Paris, or with a
// fixed offset, such as UTC+2 or -03:30. The empty name is UTC.
func Zone(name string) (*time.Location, error) {
	if d, ok := offset(name); ok && d != 0 {
		return time.FixedZone(name, int(d.Seconds())), nil
	} else if ok {
		return time.UTC, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "Local" || name == "localtime" { // these differ from machine to machine
		return nil, fmt.Errorf("%q is not a time zone; use a name such as Europe/Paris, or an offset such as UTC+2", name)
	}
	return zone, nil
}

// plausible reports whether t can be the time of a digital recording.
func plausible(t time.Time) bool { return t.Year() >= 1980 && t.Year() < 2100 }

// Date returns the time with the given parts, and whether there is a plausible one.
func Date(year, month, day, hour, minute, second, nanosecond int) (time.Time, bool) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	ok := plausible(t) && int(t.Month()) == month && t.Day() == day &&
		min(hour, minute, second, nanosecond) >= 0 && hour < 24 && minute < 60 && second <= 60
	return t.Add(time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanosecond)), ok
}

// fullYear returns the year of four digits, or of two, which stand for 1980 to 2079.
func fullYear(digits string) int {
	if len(digits) == 2 {
		return 1980 + (number(digits)+20)%100
	}
	return number(digits)
}

// nanoseconds returns the value of the digits after a decimal point.
func nanoseconds(digits string) int { return number((digits + "000000000")[:9]) }
