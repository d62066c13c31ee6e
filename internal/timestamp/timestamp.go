// Package timestamp reads times as recorders, providers and spreadsheets write them.
//
// Libraries that guess at layouts also guess whether 04/03 is in April or in
// March, and at the hour that summer time repeats. A wrong guess joins a ship
// with another hour's sound, so this package reports both doubts to its caller.
package timestamp

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone database

	"github.com/itchyny/timefmt-go"
)

// Stamp is a time as it was written.
type Stamp struct {
	// Time is the instant if Zoned. Otherwise it is the clock's reading, labelled UTC.
	Time  time.Time
	Zoned bool `json:",omitempty"`
	// Precision is the last unit that was written, if that is coarser than a second.
	Precision time.Duration `json:",omitempty"`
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
	if err != nil || name == "Local" {
		return nil, fmt.Errorf("%q is not a time zone; use a name such as Europe/Paris, or an offset such as UTC+2", name)
	}
	return zone, nil
}

// Format is a user's layout for times: strftime directives such as
// %Y%m%d_%H%M%S, or Go's reference time such as 20060102_150405.
type Format string

// Parse reads a text that holds nothing but the time.
func (f Format) Parse(text string) (Stamp, error) {
	// The text has a zone of its own if the zone that is assumed makes no difference.
	var read [2]time.Time
	for i, zone := range []*time.Location{time.UTC, time.FixedZone("", 3600)} {
		var err error
		if strings.Contains(string(f), "%") {
			read[i], err = timefmt.ParseInLocation(text, string(f), zone)
		} else {
			read[i], err = time.ParseInLocation(string(f), text, zone)
		}
		if err != nil || !plausible(read[i]) || f.overflows(text, read[i]) {
			return Stamp{}, fmt.Errorf("%q does not fit the time_format %q", text, f)
		}
	}
	return Stamp{Time: read[0].UTC(), Zoned: read[0].Equal(read[1])}, nil
}

// overflows reports whether strftime parsing carried a day such as 31 April into the next month.
func (f Format) overflows(text string, t time.Time) bool {
	return strings.Contains(string(f), "%d") && t.Day() <= 3 && !strings.Contains(text, strconv.Itoa(t.Day()))
}

func (f Format) format(t time.Time) string {
	if strings.Contains(string(f), "%") {
		return timefmt.Format(t, string(f))
	}
	return t.Format(string(f))
}

// Check refuses a format that cannot give a date and a time of day.
func (f Format) Check() error {
	sample := time.Date(2021, 11, 23, 14, 56, 0, 0, time.UTC)
	if s, err := f.Parse(f.format(sample)); err != nil || !s.Time.Equal(sample) {
		return errors.New("it must spell out the date and the time, as in %Y%m%d_%H%M%S")
	}
	return nil
}

// plausible reports whether t can be the time of a digital recording.
func plausible(t time.Time) bool { return t.Year() >= 1980 && t.Year() < 2100 }

// Date returns the time with the given parts, and whether there is a plausible one.
func Date(year, month, day, hour, minute, second, nanosecond int) (time.Time, bool) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	ok := plausible(t) && int(t.Month()) == month && t.Day() == day && hour < 24 && minute < 60 && second <= 60
	return t.Add(time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanosecond)), ok
}

// nanoseconds returns the value of the digits after a decimal point.
func nanoseconds(digits string) int { return number((digits + "000000000")[:9]) }
