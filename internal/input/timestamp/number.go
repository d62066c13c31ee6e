package timestamp

import (
	"math"
	"regexp"
	"strconv"
	"time"
)

// The number of digits before the decimal mark tells what a number counts.
const (
	spreadsheetDayDigits = 5
	unixSecondDigits     = 10 // since September 2001
)

// numberPattern has two groups: the digits before and after the decimal mark.
var numberPattern = regexp.MustCompile(`^(\d+)(?:[.,](\d+))?$`)

// spreadsheetEpoch is day 0 of a spreadsheet's dates.
var spreadsheetEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)

// parseNumber reads a bare number as a spreadsheet's count of days, or as Unix time.
func parseNumber(text string) (Stamp, bool) {
	match := numberPattern.FindStringSubmatch(text)
	if match == nil {
		return Stamp{}, false
	}
	// A date with an hour, such as 2021020722, has as many digits as Unix time.
	if len(text) == unixSecondDigits && text[0] == '2' && isDateAndHour(text) {
		return Stamp{}, false
	}
	whole, fraction := match[1], match[2]
	switch len(whole) {
	case spreadsheetDayDigits:
		return parseSpreadsheetDays(whole, fraction)
	case unixSecondDigits, unixSecondDigits + 3, unixSecondDigits + 6, unixSecondDigits + 9: // s, ms, µs, ns
		return parseUnix(whole, fraction)
	}
	return Stamp{}, false
}

func parseSpreadsheetDays(whole, fraction string) (Stamp, bool) {
	const millisecondsPerDay = 86400e3
	days, _ := strconv.ParseFloat(whole+"."+fraction, 64)
	t := spreadsheetEpoch.Add(time.Duration(math.Round(days*millisecondsPerDay)) * time.Millisecond)
	stamp := Stamp{Time: t}
	// Four decimals of a day are steps of nine seconds. So few are trusted only if they give a full minute.
	if len(fraction) <= 4 && t.Second() != 0 {
		stamp.Precision = time.Minute
	}
	return stamp, plausible(t)
}

// parseUnix reads the first ten digits as seconds, and all later digits as a fraction of a second.
func parseUnix(whole, fraction string) (Stamp, bool) {
	seconds, _ := strconv.ParseInt(whole[:unixSecondDigits], 10, 64)
	t := time.Unix(seconds, int64(nanoseconds(whole[unixSecondDigits:]+fraction))).UTC()
	return Stamp{Time: t, Zoned: true}, plausible(t)
}
