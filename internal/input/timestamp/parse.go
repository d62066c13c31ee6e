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

// clock has three groups: the time of day, AM or PM, and the zone. One mark
// parts the time of day throughout, so the -08 of 14:32-08 is a zone.
const clock = `(?:(?:T|_|,? )(\d\d?(?::\d\d(?::` + seconds + `)?|\.\d\d(?:\.` + seconds + `)?|-\d\d(?:-` + seconds + `)?)) ?([AP]M)?)? ?(.*)$`

const seconds = `\d\d(?:[.,]\d+)?`

var (
	yearFirst  = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)` + clock)
	yearLast   = regexp.MustCompile(`^(\d\d?|[A-Z]{3,9})[-/. ]+(\d\d?|[A-Z]{3,9})[-/., ]+(\d{4}|\d\d)` + clock)
	compact    = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)[T_ -]?(\d\d:?\d\d:?` + seconds + `)() ?(\D.*|)$`)
	clockParts = regexp.MustCompile(`^(\d\d?)\D?(\d\d)(?:\D?(\d\d)\D?(\d*))?$|^$`)
	// 21-02-07 is as often in 2021 as in 2007.
	eitherEnd = regexp.MustCompile(`^\d\d-(?:0[1-9]|1[0-2])-(?:[0-2]\d|3[01])(?:\D|$)`)
	count     = regexp.MustCompile(`^(\d+)(?:[.,](\d+))?$`)
)

// Parse reads a date with or without a time and a zone, in ISO 8601 or as
// spreadsheets spell it. A bare number is Unix time in seconds, milliseconds,
// microseconds or nanoseconds, or a spreadsheet's count of days.
func Parse(text string, order Order) (Stamp, error) {
	if s, ok := parseCommon(text, order); ok {
		return s, nil
	}
	upper := strings.ToUpper(strings.Join(strings.Fields(text), " "))
	var s Stamp
	var ok bool
	m := yearFirst.FindStringSubmatch(upper)
	if m == nil {
		m = compact.FindStringSubmatch(upper)
	}
	if m != nil {
		s, ok = withClock(number(m[1]), number(m[2]), number(m[3]), m[4:])
	} else if m = yearLast.FindStringSubmatch(upper); m != nil {
		day, month, known := dayAndMonth(m[1], m[2], order)
		s, ok = withClock(fullYear(m[3]), month, day, m[4:])
		if ok && order == "" && eitherEnd.MatchString(upper) {
			return Stamp{}, fmt.Errorf("%q needs a time_format if its year comes first; if not, %w", text, ErrOrder)
		} else if ok && !known {
			return Stamp{}, fmt.Errorf("in %q, %w", text, ErrOrder)
		}
	} else {
		s, ok = parseCount(upper)
	}
	if !ok {
		return Stamp{}, fmt.Errorf("%q is not a time", text)
	}
	return s, nil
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
	if date == "" || clock == "" {
		return clock
	}
	if colon := strings.IndexByte(clock, ':'); len(clock) > len("22.32.19") && colon != 1 && colon != 2 {
		return clock
	}
	return strings.TrimSuffix(date, " 00:00:00") + " " + clock
}

// OrderOf returns the only order in which text is a date, if there is just one.
func OrderOf(text string) Order {
	if _, err := Parse(text, ""); err != nil {
		return ""
	}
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
	parts, half, zone := clockParts.FindStringSubmatch(groups[0]), groups[1], groups[2]
	hour, minute, second, fraction := parts[1], parts[2], parts[3], parts[4]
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
	// Since September 2001 Unix seconds have had ten digits. So has the hour 2021020722.
	if len(whole) < 10 || len(whole) > 19 || len(whole)%3 != 1 || len(text) == 10 && text[0] == '2' && isDate(text) {
		return Stamp{}, false
	}
	unix, _ := strconv.ParseInt(whole[:10], 10, 64)
	t := time.Unix(unix, int64(nanoseconds(whole[10:]+fraction))).UTC()
	return Stamp{Time: t, Zoned: true}, plausible(t)
}

// isDate reports whether digits spell a year, month, day and hour, with or without a minute.
func isDate(digits string) bool {
	t, err := time.Parse("200601021504", (digits + "00")[:12])
	return err == nil && plausible(t)
}
