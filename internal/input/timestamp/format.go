package timestamp

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/itchyny/timefmt-go"
)

// Format is a user's layout for times: strftime directives such as
// %Y%m%d_%H%M%S, or Go's reference time such as 20060102_150405.
type Format string

var (
	offsetDirective = regexp.MustCompile(`%:*z|[-Z]07`)
	literalZulu     = regexp.MustCompile(`(?:%[MSTf]|0[45]|[.,](?:0+|9+))Z(?:[^0-9A-Za-z]|$)`)
)

// Parse reads a text that holds nothing but the time. Of the abbreviations of
// zones it accepts only UTC and GMT, since others such as IST have several meanings.
func (f Format) Parse(text string) (Stamp, error) {
	t, err := f.parse(text, time.UTC)
	if err != nil || !plausible(t.UTC()) || f.overflows(text, t) {
		return Stamp{}, fmt.Errorf("%q does not fit the time_format %q", text, f)
	}
	if name, _ := t.Zone(); name != "" && name != "UTC" && name != "GMT" && !offsetDirective.MatchString(string(f)) {
		return Stamp{}, fmt.Errorf("the zone %s in %q is not known; write it into time_format as plain text, and set timezone", name, text)
	}
	// The text has a zone of its own if the zone that is assumed makes no difference.
	elsewhere, _ := f.parse(text, time.FixedZone("", 3600))
	s := Stamp{Time: t.UTC(), Zoned: t.Equal(elsewhere) || literalZulu.MatchString(string(f))}
	if t.Second() == 0 && f.format(t) == f.format(t.Add(time.Second)) {
		s.Precision = time.Minute
	}
	return s, nil
}

// Check refuses a format that cannot give a date and a time of day.
func (f Format) Check() error {
	sample := time.Date(2021, 11, 23, 14, 56, 0, 0, time.UTC)
	if s, err := f.Parse(f.format(sample)); err != nil || !s.Time.Equal(sample) {
		return errors.New("it must spell out the date and the time, as in %Y%m%d_%H%M%S")
	}
	return nil
}

// InName finds a time of format f in a path: the first in the file's name, or
// else in the nearest folder's. The format may span folders, as in %Y/%m/%d/%H%M%S.
func (f Format) InName(path string) (Stamp, bool) {
	// Fractions, zones and names vary in length. Numbers must be padded, or
	// any run of digits would pass for a time.
	const longer, shorter = 24, len("00000")
	width := len(f.format(time.Date(2021, time.May, 14, 11, 56, 47, 0, time.UTC)))
	shortest := max(1, width-shorter*(strings.Count(string(f), "%f")+strings.Count(string(f), "%z")+strings.Count(string(f), "%:z")))
	inNumber := func(i int) bool { return i > 0 && i < len(path) && path[i-1]-'0' <= 9 && path[i]-'0' <= 9 }
	for path != "" {
		base := strings.LastIndexAny(path, `/\`) + 1
		for start := max(0, base-width-longer); start < len(path); start++ {
			for end := min(start+width+longer, len(path)); end >= max(start+shortest, base) && !inNumber(start); end-- {
				if inNumber(end) {
					continue
				}
				if s, err := f.Parse(path[start:end]); err == nil {
					return s, true
				}
			}
		}
		path = path[:max(0, base-1)]
	}
	return Stamp{}, false
}

// overflows reports whether strftime parsing carried a day that does not exist
// into the next month or year. A later directive overrides an earlier, so the
// text is read again in a month of 31 days and in a year of 366.
func (f Format) overflows(text string, t time.Time) bool {
	if !f.strftime() || t.Day() > 3 {
		return false
	}
	if strings.Contains(string(f), "%j") {
		leap, _ := (f + "|%Y").parse(text+"|2020", time.UTC)
		return leap.YearDay() != t.YearDay()
	}
	january, _ := (f + "|%m").parse(text+"|01", time.UTC)
	return january.Day() != t.Day()
}

func (f Format) strftime() bool { return strings.Contains(string(f), "%") }

func (f Format) parse(text string, zone *time.Location) (time.Time, error) {
	if f.strftime() {
		return timefmt.ParseInLocation(text, string(f), zone)
	}
	return time.ParseInLocation(string(f), text, zone)
}

func (f Format) format(t time.Time) string {
	if f.strftime() {
		return timefmt.Format(t, string(f))
	}
	return t.Format(string(f))
}
