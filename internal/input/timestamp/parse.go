package timestamp

import (
	"fmt"
	"regexp"
	"strings"
	"time"
)

// The parts of the patterns below.
const (
	secondsPattern = `\d\d(?:[.,]\d+)?`
	// A time of day has the same separator throughout, so the -08 of 14:32-08 is a zone.
	timeOfDayPattern = `\d\d?(?:` +
		`:\d\d(?::` + secondsPattern + `)?|` +
		`\.\d\d(?:\.` + secondsPattern + `)?|` +
		`-\d\d(?:-` + secondsPattern + `)?)`
	clockPattern = `(?:(?:T|_|,? )(` + timeOfDayPattern + `) ?([AP]M)?)? ?(.*)$`
)

// The layouts that [Parse] reads. Each has six groups: three parts of a date, the time of day,
// AM or PM, and the zone.
var (
	// 2021-02-07T22:32:19Z
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)` + clockPattern)
	// 07/02/2021 22:32:19, or FEBRUARY 7, 2021 10:32 PM
	yearLast = regexp.MustCompile(`^(\d\d?|[A-Z]{3,9})[-/. ]+(\d\d?|[A-Z]{3,9})[-/., ]+(\d{4}|\d\d)` + clockPattern)
	// 20210207T223219Z
	compact = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)[T_ -]?(\d\d:?\d\d:?` + secondsPattern + `)() ?(\D.*|)$`)
)

var (
	// timeOfDayParts has four groups: the hour, the minute, the second and its fraction.
	timeOfDayParts = regexp.MustCompile(`^(\d\d?)\D?(\d\d)(?:\D?(\d\d)\D?(\d*))?$|^$`)
	// yearAtEitherEnd matches a date such as 21-02-07, which may be in 2021 or in 2007.
	yearAtEitherEnd = regexp.MustCompile(`^\d\d-(?:0[1-9]|1[0-2])-(?:[0-2]\d|3[01])(?:\D|$)`)
)

// Parse reads a date with or without a time and a zone, in ISO 8601 or as
// spreadsheets write it. A bare number is Unix time in seconds, milliseconds,
// microseconds or nanoseconds, or a spreadsheet's count of days.
func Parse(text string, order Order) (Stamp, error) {
	if stamp, ok := parseFast(text, order); ok {
		return stamp, nil
	}
	normalised := strings.ToUpper(strings.Join(strings.Fields(text), " "))

	match := yearFirst.FindStringSubmatch(normalised)
	if match == nil {
		match = compact.FindStringSubmatch(normalised)
	}
	if match != nil {
		stamp, ok := withClock(atoi(match[1]), atoi(match[2]), atoi(match[3]), match[4:])
		if !ok {
			return Stamp{}, notATime(text)
		}
		return stamp, nil
	}
	if match := yearLast.FindStringSubmatch(normalised); match != nil {
		return parseYearLast(text, match, order)
	}
	if stamp, ok := parseNumber(normalised); ok {
		return stamp, nil
	}
	return Stamp{}, notATime(text)
}

func notATime(text string) error { return fmt.Errorf("%q is not a time", text) }

// parseFast is the fast path for the two layouts of the large AIS archives:
// 2020-06-30T00:00:00 and 30/06/2020 00:00:00.
func parseFast(text string, order Order) (Stamp, bool) {
	if len(text) != len(time.DateTime) {
		return Stamp{}, false
	}
	hasClock := (text[10] == 'T' || text[10] == ' ') && text[13] == ':' && text[16] == ':'
	if !hasClock {
		return Stamp{}, false
	}
	allDigits := true
	twoDigits := func(i int) int {
		allDigits = allDigits && isDigit(text[i]) && isDigit(text[i+1])
		return int(text[i]-'0')*10 + int(text[i+1]-'0')
	}
	var year, month, day int
	switch {
	case text[4] == '-' && text[7] == '-':
		year = twoDigits(0)*100 + twoDigits(2)
		month = twoDigits(5)
		day = twoDigits(8)
	case text[2] == '/' && text[5] == '/' && order == DayFirst:
		day = twoDigits(0)
		month = twoDigits(3)
		year = twoDigits(6)*100 + twoDigits(8)
	default:
		return Stamp{}, false
	}
	t, ok := Date(year, month, day, twoDigits(11), twoDigits(14), twoDigits(17), 0)
	return Stamp{Time: t}, ok && allDigits
}

// parseYearLast reads a match of yearLast. The original text is for error messages.
func parseYearLast(text string, match []string, order Order) (Stamp, error) {
	day, month, ambiguous := dayAndMonth(match[1], match[2], order)
	stamp, ok := withClock(fullYear(match[3]), month, day, match[4:])
	switch {
	case !ok:
		return Stamp{}, notATime(text)
	case order == "" && yearAtEitherEnd.MatchString(match[0]):
		return Stamp{}, fmt.Errorf("%q needs a time_format if its year comes first; if not, %w", text, ErrOrder)
	case ambiguous:
		return Stamp{}, fmt.Errorf("in %q, %w", text, ErrOrder)
	}
	return stamp, nil
}

// withClock completes a date with the three groups of clockPattern.
func withClock(year, month, day int, groups []string) (Stamp, bool) {
	timeOfDay, amOrPM, zone := groups[0], groups[1], groups[2]
	parts := timeOfDayParts.FindStringSubmatch(timeOfDay)
	hour, minute, second, fraction := parts[1], parts[2], parts[3], parts[4]

	hourOfDay, ok := to24Hours(atoi(hour), amOrPM)
	if !ok {
		return Stamp{}, false
	}
	t, ok := Date(year, month, day, hourOfDay, atoi(minute), atoi(second), nanoseconds(fraction))
	if !ok {
		return Stamp{}, false
	}
	stamp := Stamp{Time: t}
	switch {
	case hour == "":
		stamp.Precision = 24 * time.Hour
	case second == "":
		stamp.Precision = time.Minute
	}
	if zone == "" {
		return stamp, true
	}
	// The zone may be written as "+0000 UTC" or as "(UTC+1)".
	offset, ok := parseOffset(strings.Trim(strings.TrimSuffix(zone, " UTC"), "()"))
	stamp.Time = t.Add(-offset)
	stamp.Zoned = true
	return stamp, ok
}

// to24Hours returns the hour of the day for an hour that is followed by "AM", "PM" or "".
func to24Hours(hour int, amOrPM string) (int, bool) {
	switch amOrPM {
	case "AM":
		return hour % 12, hour <= 12
	case "PM":
		return hour%12 + 12, hour <= 12
	}
	return hour, true
}

// Join combines a date and a time of day from two columns into one text for [Parse].
// If clock includes a date of its own, Join returns clock.
func Join(date, clock string) string {
	if date == "" || clock == "" {
		return clock
	}
	colon := strings.IndexByte(clock, ':')
	startsWithHour := colon == 1 || colon == 2
	if !startsWithHour && len(clock) > len("22.32.19") {
		return clock
	}
	return strings.TrimSuffix(date, " 00:00:00") + " " + clock
}
