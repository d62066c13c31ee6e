package timestamp

import (
	"strconv"
	"time"
)

// The years in which a digital recording can have been made.
const (
	firstYear = 1980
	lastYear  = 2099
)

func plausible(t time.Time) bool {
	year := t.Year()
	return year >= firstYear && year <= lastYear
}

// Date returns the time in UTC with the given parts. It reports whether that date and time of day
// exist, between 1980 and 2099. A leap second is accepted, as the start of the next minute.
func Date(year, month, day, hour, minute, second, nanosecond int) (time.Time, bool) {
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	validDate := plausible(midnight) && int(midnight.Month()) == month && midnight.Day() == day
	validClock := min(hour, minute, second, nanosecond) >= 0 && hour < 24 && minute < 60 && second <= 60
	sinceMidnight := time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanosecond)
	return midnight.Add(sinceMidnight), validDate && validClock
}

// isDateAndHour reports whether digits can be read as YYYYMMDDhh or YYYYMMDDhhmm.
func isDateAndHour(digits string) bool {
	const layout = "200601021504"
	t, err := time.Parse(layout, (digits + "00")[:len(layout)])
	return err == nil && plausible(t)
}

// fullYear reads a year of four digits, or of two, which stand for 1980 to 2079.
func fullYear(digits string) int {
	year := atoi(digits)
	switch {
	case len(digits) != 2:
		return year
	case 1900+year >= firstYear:
		return 1900 + year
	}
	return 2000 + year
}

// nanoseconds returns the value of the digits after the decimal point of a second.
func nanoseconds(digits string) int { return atoi((digits + "000000000")[:9]) }

// atoi returns the value of digits that a pattern has matched, or 0 for any other text.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
