package timestamp

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Order is the order of day and month in dates that end with the year.
type Order string

// The orders. The zero Order is not known.
const (
	DayFirst   Order = "day-first"
	MonthFirst Order = "month-first"
)

// ErrOrder is the error for a date such as 04/03/2025 when no [Order] is known.
var ErrOrder = errors.New("day and month cannot be told apart; set date_order to day-first or month-first")

const clock = `(?:(?:T|_|,? +)(\d\d?)[:.-](\d\d)(?:[:.-](\d\d)(?:[.,](\d+))?)? ?([AP]M)?)? ?(.*)$`

var (
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)` + clock)
	yearLast  = regexp.MustCompile(`^(\d\d?|[A-Z]{3,9})[-/. ]+(\d\d?|[A-Z]{3,9})[-/., ]+(\d{4}|\d\d)` + clock)
	compact   = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)[T_ -]?(\d\d):?(\d\d):?(\d\d)(?:\.(\d+))?() ?(.*)$`)
	count     = regexp.MustCompile(`^(\d+)(?:[.,](\d+))?$`)
)

// Parse reads a date with or without a time and a zone, in ISO 8601 or as
// spreadsheets spell it. A bare number is Unix time in seconds, milliseconds,
// microseconds or nanoseconds, or a spreadsheet's count of days.
func Parse(text string, order Order) (Stamp, error) {
	if s, ok := parseCommon(text, order); ok {
		return s, nil
	}
	upper := strings.ToUpper(strings.TrimSpace(text))
	var year, month, day int
	m := yearFirst.FindStringSubmatch(upper)
	if m == nil {
		if m = compact.FindStringSubmatch(upper); m != nil && m[9] != "" && m[9][0] <= '9' && m[9][0] >= '0' {
			m = nil // more digits: a count of nanoseconds
		}
	}
	if m != nil {
		year, month, day = number(m[1]), number(m[2]), number(m[3])
	} else if m = yearLast.FindStringSubmatch(upper); m != nil {
		var known bool
		if day, month, known = dayAndMonth(m[1], m[2], order); !known {
			return Stamp{}, fmt.Errorf("in %q, %w", text, ErrOrder)
		}
		if year = number(m[3]); len(m[3]) == 2 {
			year = 1980 + (year+20)%100
		}
	} else if s, ok := parseCount(upper); ok {
		return s, nil
	}
	if m != nil {
		if s, ok := withClock(year, month, day, m[4:]); ok {
			return s, nil
		}
	}
	return Stamp{}, fmt.Errorf("%q is not a time", text)
}

// parseCommon is the fast path for the two spellings of the large AIS archives:
// 2020-06-30T00:00:00 and 30/06/2020 00:00:00.
func parseCommon(s string, order Order) (Stamp, bool) {
	if len(s) != 19 || s[13] != ':' || s[16] != ':' || s[10] != 'T' && s[10] != ' ' {
		return Stamp{}, false
	}
	digits := true
	two := func(i int) int {
		digits = digits && s[i]-'0' <= 9 && s[i+1]-'0' <= 9
		return int(s[i]-'0')*10 + int(s[i+1]-'0')
	}
	var year, month, day int
	switch {
	case s[4] == '-' && s[7] == '-':
		year, month, day = two(0)*100+two(2), two(5), two(8)
	case s[2] == '/' && s[5] == '/' && order == DayFirst:
		year, month, day = two(6)*100+two(8), two(3), two(0)
	}
	t, ok := Date(year, month, day, two(11), two(14), two(17), 0)
	return Stamp{Time: t}, ok && digits
}

// Join puts together a date and a time of day from two columns. If the second
// is a whole time of its own, it returns that.
func Join(date, clock string) string {
	if colon := strings.IndexByte(clock, ':'); date == "" || colon < 1 || colon > 2 {
		return clock
	}
	return date + " " + clock
}

// OrderOf returns the only order in which text is a date, if there is just one.
func OrderOf(text string) Order {
	_, dayFirst := Parse(text, DayFirst)
	_, monthFirst := Parse(text, MonthFirst)
	switch {
	case dayFirst == nil && monthFirst != nil:
		return DayFirst
	case dayFirst != nil && monthFirst == nil:
		return MonthFirst
	}
	return ""
}

func dayAndMonth(first, second string, order Order) (day, month int, known bool) {
	a, b := number(first), number(second)
	switch {
	case monthNamed(second) > 0:
		return a, monthNamed(second), true
	case monthNamed(first) > 0:
		return b, monthNamed(first), true
	case order == DayFirst, order == "" && (a > 12 || a == b):
		return a, b, true
	default:
		return b, a, order == MonthFirst || b > 12 || a*b == 0
	}
}

func monthNamed(name string) int {
	for m := time.January; m <= time.December; m++ {
		if len(name) >= 3 && strings.HasPrefix(strings.ToUpper(m.String()), name) {
			return int(m)
		}
	}
	return 0
}

// withClock completes a date with the groups of the clock pattern.
func withClock(year, month, day int, groups []string) (Stamp, bool) {
	hour, minute, second, fraction, half, zone := groups[0], groups[1], groups[2], groups[3], groups[4], groups[5]
	h := number(hour)
	if half != "" && h > 12 {
		return Stamp{}, false
	} else if half != "" {
		h %= 12
	}
	if half == "PM" {
		h += 12
	}
	t, ok := Date(year, month, day, h, number(minute), number(second), nanoseconds(fraction))
	s := Stamp{Time: t}
	if hour == "" {
		s.Precision = 24 * time.Hour
	} else if second == "" {
		s.Precision = time.Minute
	}
	if zone == "" {
		return s, ok
	}
	ahead, zoned := offset(strings.Trim(strings.TrimSuffix(zone, " UTC"), "()"))
	s.Time, s.Zoned = t.Add(-ahead), true
	return s, ok && zoned
}

func parseCount(text string) (Stamp, bool) {
	m := count.FindStringSubmatch(text)
	if m == nil {
		return Stamp{}, false
	}
	whole, fraction := m[1], m[2]
	if len(whole) == 5 {
		days, _ := strconv.ParseFloat(whole+"."+fraction, 64)
		t := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Add(time.Duration(math.Round(days*86400e3)) * time.Millisecond)
		// Four decimals of a day are steps of nine seconds, unless the time is round.
		s := Stamp{Time: t}
		if len(fraction) < 5 && t.Second() != 0 {
			s.Precision = time.Minute
		}
		return s, plausible(t)
	}
	// Since September 2001 Unix seconds have had ten digits.
	if len(whole) < 10 || len(whole) > 19 || len(whole)%3 != 1 {
		return Stamp{}, false
	}
	seconds, _ := strconv.ParseInt(whole[:10], 10, 64)
	t := time.Unix(seconds, int64(nanoseconds(whole[10:]+fraction))).UTC()
	return Stamp{Time: t, Zoned: true}, plausible(t)
}
